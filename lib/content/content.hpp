#pragma once

#include <memory>

#include "content/option_reader.hpp"
#include "system/moment.hpp"
#include "type/typesetter.hpp"

namespace aipled {

/// Whatever blinks is lit for this long, and then dark for as long.
inline constexpr Nanos blink_phase = std::chrono::milliseconds{500};

/// Brings `time` forward to `other`, where nothing stands for never.
inline void bring_forward(std::optional<Nanos>& time, std::optional<Nanos> other) {
    if (other && (!time || *other < *time)) {
        time = other;
    }
}

/// Whether bit 7 of the digit before the colon stands for the colon.
inline bool colon_is_bit_7(const Surface& surface) {
    return surface.colon_after != 0 && (surface.fitted[surface.colon_after - 1] & dot_bit) == 0;
}

/// What a layer draws on: its region, described as a display of its own.
struct Canvas {
    Surface surface;
    std::shared_ptr<Fonts> fonts;
    /// The display's default.
    std::string font;
    /// Whether something else follows each pass, so that the next should not be seen coming.
    bool passes_end = false;
};

/// A checked request. Drawing depends on the time alone, so the future can be drawn too.
class Content {
public:
    virtual ~Content() = default;

    virtual Patch draw(Nanos age, const Moment& now) const = 0;
    /// As it looks while its age stands still.
    virtual Patch draw_paused(Nanos age, const Moment& now) const { return draw(age, now); }
    /// How long it takes to scroll or play through once; nothing if it does neither.
    virtual std::optional<Nanos> pass(const Moment& /*now*/) const { return std::nullopt; }
    /// The age at which a timer ends.
    virtual std::optional<Nanos> end() const { return std::nullopt; }
    /// For people: how it differs from what was asked for. Empty if it does not.
    virtual std::string warning() const { return ""; }
};

/// Each reads its own options and throws Refusal. The request must outlive the content.
std::unique_ptr<Content> make_content(const TextRequest&, const Canvas&, OptionReader&);
std::unique_ptr<Content> make_content(const NumberRequest&, const Canvas&, OptionReader&);
std::unique_ptr<Content> make_content(const ClockRequest&, const Canvas&, OptionReader&);
std::unique_ptr<Content> make_content(const TimerRequest&, const Canvas&, OptionReader&);
std::unique_ptr<Content> make_content(const BarRequest&, const Canvas&, OptionReader&);
std::unique_ptr<Content> make_content(const FrameRequest&, const Canvas&, OptionReader&);
std::unique_ptr<Content> make_content(const AnimationRequest&, const Canvas&, OptionReader&);
std::unique_ptr<Content> make_content(const IndicatorRequest&, const Canvas&, OptionReader&);

/// Reads the options `align` and `font`.
std::unique_ptr<Typesetter> make_typesetter(const Canvas& canvas, Purpose purpose,
                                            OptionReader& options);

/// `value` times the option `scale`, without the noise of binary fractions.
double read_scaled(double value, OptionReader& options);

/// The option `repeat`, where 0 is for ever.
inline std::int64_t read_repeat(OptionReader& options) {
    return options.integer("repeat", 0, UINT32_MAX, 0);
}

}  // namespace aipled
