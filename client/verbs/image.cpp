#include <fmt/core.h>

#include <string>
#include <utility>

#include "client/image/decode.hpp"
#include "client/image/scroll.hpp"
#include "client/verbs/action.hpp"
#include "text/printable.hpp"

namespace aipled::client {
namespace {

/// All but what depends on the display.
Target target_of(const Invocation& call) {
    Target target{.invert = call.has("invert"), .max_pixels = call.max_pixels};
    if (const auto dither = call.flag<std::string>("dither"); dither && dither != "auto") {
        target.dither = dither == "on";
    }
    if (call.has("scroll")) {
        const double speed = call.flag<double>("speed").value_or(usual_speed);
        if (!(speed >= min_speed && speed <= max_speed)) {
            throw UsageError{fmt::format("--speed must be from {} to {}", min_speed, max_speed)};
        }
        target.speed = speed;
    } else if (call.has("speed")) {
        throw UsageError{"--speed is that of --scroll; add that, or leave it out"};
    }
    return target;
}

/// Names the file in each warning and Failure.
Picture load(const Invocation& call, const Target& target) {
    if (call.input) {
        return decode_image(*call.input, target);
    }
    const std::string& file = call.operands[1];
    const std::string prefix = (file == "-" ? "standard input" : file) + ": ";
    try {
        Picture picture = decode_image(read_image(file), target);
        for (std::string& warning : picture.warnings) {
            warning.insert(0, prefix);
        }
        return picture;
    } catch (const Failure& failure) {
        throw Failure{prefix + failure.what()};
    }
}

Action picture_for(const Invocation& call, Target target, const DisplayInfo& display) {
    if (!display.is_matrix()) {
        throw Failure{fmt::format("display {} has digits, and a picture needs a matrix",
                                  in_quotes(display.name))};
    }
    Arguments options = call.options();
    target.size = region_of(options, display);
    target.levels = display.levels;
    Picture picture = load(call, target);
    Action action;
    if (picture.steps.size() > 1) {
        action = {"ShowAnimation", {std::move(picture.steps)}, options};
    } else {
        options.erase("repeat");
        action = {"ShowFrame", {std::move(picture.steps.front().frame)}, options};
    }
    action.warnings = std::move(picture.warnings);
    return action;
}

}  // namespace

Action image_action(const Invocation& call) {
    return {.member = "ShowFrame",
            .options = call.options(),
            .fit = [call, target = target_of(call)](const DisplayInfo& display) {
                return picture_for(call, target, display);
            }};
}

}  // namespace aipled::client
