#include <algorithm>

#include "content/clock_format.hpp"
#include "content/indicator_content.hpp"
#include "content/scroll.hpp"
#include "content/time_zone.hpp"
#include "text/letter_case.hpp"

namespace aipled {
namespace {

using std::chrono::seconds;

constexpr std::size_t max_name_bytes = 64;

/// What is lit from noon to midnight.
struct AfternoonMark {
    /// Of the region's last digit or pixel.
    std::uint8_t bits = 0;
    std::uint64_t indicators = 0;
};

AfternoonMark read_afternoon_mark(const Surface& surface, OptionReader& options) {
    const auto name = lower_case(options.text("pm", max_name_bytes, ""));
    const auto& named = surface.indicators;
    if (name.empty()) {
        return {};
    }
    if (name != "dot" || std::find(named.begin(), named.end(), name) != named.end()) {
        return {.indicators = std::uint64_t{1} << find_indicator(surface, name)};
    }
    if (surface.kind == Kind::matrix) {
        return {.bits = full_level};
    }
    if ((surface.fitted.back() & dot_bit) == 0) {
        throw Refusal(Refusal::Cause::invalid_argument,
                      "the clock's last digit has no dot; give \"pm\" the name of an indicator");
    }
    return {.bits = dot_bit};
}

class WallClock final : public Content {
public:
    WallClock(std::string_view format, const Canvas& canvas, OptionReader& options)
        : format_(format.empty() ? "%H:%M" : format, options.text("locale", max_name_bytes, "")),
          zone_(options.text("zone", max_name_bytes, "")),
          blink_colon_(options.flag("blink-colon")),
          afternoon_(read_afternoon_mark(canvas.surface, options)),
          scroll_(canvas),
          typesetter_(make_typesetter(canvas, Purpose::time, options)) {}

    Patch draw(Nanos age, const Moment& now) const override {
        if (!now.wall_is_set) {
            return scroll_.draw(*typesetter_->set(format_.write_dashes()), age, true);
        }
        const auto second = std::chrono::floor<seconds>(now.wall);
        const Nanos fraction = now.wall - second;
        const std::tm local = zone_.local(second);
        const auto line = typesetter_->set(format_.write(local, second));

        Patch patch = scroll_.draw(*line, age, !blink_colon_ || fraction < blink_phase);
        if (local.tm_hour >= 12) {
            patch.frame.back() |= afternoon_.bits;
            patch.indicators = afternoon_.indicators;
        }
        const seconds into_hour{local.tm_min * 60 + local.tm_sec};
        bring_forward(patch.lasts, format_.tick() - into_hour % format_.tick() - fraction);
        if (blink_colon_) {
            bring_forward(patch.lasts, blink_phase - fraction % blink_phase);
        }
        return patch;
    }

    std::optional<Nanos> pass(const Moment& now) const override {
        const auto second = std::chrono::floor<seconds>(now.wall);
        return scroll_.pass(*typesetter_->set(
            now.wall_is_set ? format_.write(zone_.local(second), second) : format_.write_dashes()));
    }

    std::string warning() const override { return typesetter_->warning(); }

private:
    ClockFormat format_;
    TimeZone zone_;
    bool blink_colon_;
    AfternoonMark afternoon_;
    Scroll scroll_;
    std::unique_ptr<Typesetter> typesetter_;
};

}  // namespace

std::unique_ptr<Content> make_content(const ClockRequest& request, const Canvas& canvas,
                                      OptionReader& options) {
    return std::make_unique<WallClock>(request.format, canvas, options);
}

}  // namespace aipled
