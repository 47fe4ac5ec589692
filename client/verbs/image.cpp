#include <fmt/core.h>

#include "client/image/decode.hpp"
#include "client/verbs/action.hpp"
#include "text/printable.hpp"

namespace aipled::client {
namespace {

Action picture_for(const Invocation& call, const DisplayInfo& display) {
    if (!display.is_matrix()) {
        throw Failure{fmt::format("display {} has digits, and a picture needs a matrix",
                                  in_quotes(display.name))};
    }
    Arguments options = call.options();
    Steps steps = load_image(call.operands[1], {.size = region_of(options, display),
                                                .levels = display.levels,
                                                .invert = call.has("invert")});
    if (steps.size() > 1) {
        return {"ShowAnimation", {std::move(steps)}, options};
    }
    options.erase("repeat");
    return {"ShowFrame", {std::move(steps.front().frame)}, options};
}

}  // namespace

Action image_action(const Invocation& call) {
    return {.fit = [call](const DisplayInfo& display) { return picture_for(call, display); }};
}

}  // namespace aipled::client
