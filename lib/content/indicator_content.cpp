#include "content/indicator_content.hpp"

#include <algorithm>

#include "content/frame_content.hpp"
#include "text/letter_case.hpp"
#include "text/nearest.hpp"
#include "text/printable.hpp"

namespace aipled {

unsigned find_indicator(const Surface& surface, std::string_view name) {
    const std::vector<std::string_view> names(surface.indicators.begin(), surface.indicators.end());
    const auto found = std::find(names.begin(), names.end(), lower_case(name));
    if (found == names.end()) {
        const auto hint = did_you_mean(name, names);
        throw Refusal(
            Refusal::Cause::invalid_argument,
            "the display has no indicator " + in_quotes(name) +
                (hint.empty() ? "; name its LED under \"indicators\" in the config" : hint));
    }
    return found - names.begin();
}

std::unique_ptr<Content> make_content(const IndicatorRequest& request, const Canvas&,
                                      OptionReader&) {
    const bool lit = request.state == "on" || blinks(request);
    if (!lit && request.state != "off") {
        throw Refusal(
            Refusal::Cause::invalid_argument,
            "an indicator's state must be on, off or blink, not " + in_quotes(request.state));
    }
    return make_still({Frame(1, lit ? full_level : 0)});
}

}  // namespace aipled
