#include "content/clock_format.hpp"
#include "content/scroll.hpp"
#include "content/time_zone.hpp"

namespace aipled {
namespace {

using std::chrono::seconds;

constexpr std::size_t max_zone_bytes = 64;

class WallClock final : public Content {
public:
    WallClock(std::string_view format, const Canvas& canvas, OptionReader& options)
        : format_(format.empty() ? "%H:%M" : format),
          zone_(options.text("zone", max_zone_bytes, "")),
          blink_colon_(options.flag("blink-colon")),
          scroll_(canvas.surface),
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
        const seconds into_hour{local.tm_min * 60 + local.tm_sec};
        bring_forward(patch.lasts, format_.tick() - into_hour % format_.tick() - fraction);
        if (blink_colon_) {
            bring_forward(patch.lasts, blink_phase - fraction % blink_phase);
        }
        return patch;
    }

private:
    ClockFormat format_;
    TimeZone zone_;
    bool blink_colon_;
    Scroll scroll_;
    std::unique_ptr<Typesetter> typesetter_;
};

}  // namespace

std::unique_ptr<Content> make_content(const ClockRequest& request, const Canvas& canvas,
                                      OptionReader& options) {
    return std::make_unique<WallClock>(request.format, canvas, options);
}

}  // namespace aipled
