#include <fmt/format.h>
#include <unistd.h>

#include "client/bus/daemon.hpp"
#include "client/identify/interview.hpp"
#include "client/input.hpp"
#include "client/json.hpp"
#include "client/output.hpp"
#include "client/verbs/run.hpp"
#include "text/printable.hpp"

namespace aipled::client {
namespace {

std::string next_answer(Input& input) {
    auto line = input.line();
    if (!line) {
        prompt("\n");
        throw Failure{"the input ended before the last question was answered"};
    }
    return std::move(*line);
}

}  // namespace

int run_identify(const Invocation& call) {
    Daemon daemon{call.bus};
    const DisplayInfo display = daemon.display(call.operands[0]);
    const std::string name = printable(display.name);
    if (!display.power || display.brightness == 0) {
        throw Failure{fmt::format(
            "display \"{0}\" is dark; first run \"ledctl on {0}\" and \"ledctl brightness {0} 50\"",
            name)};
    }
    prompt("Look at the display as it is mounted, and say what lights up.\n");

    std::string config = fmt::format(
        "# In [display.{}], in place of any {}:\n", name,
        display.is_matrix()
            ? "board, width, height, blocks, leds, rotate and mirror"
            : "board, digits, digit-order, segments, leds, indicators, rotate and mirror");
    Input input{STDIN_FILENO};
    for (std::uint32_t tile = 0; tile < display.outputs.size(); ++tile) {
        if (display.outputs.size() > 1) {
            prompt(fmt::format("\nTile {} of {}. Count within the board that lights up.\n",
                               tile + 1, display.outputs.size()));
            config += fmt::format("# Under [[display.{}.tile]] number {}:\n", name, tile + 1);
        }
        const Interview user{
            .outputs = display.outputs[tile],
            .modes = display.modes,
            .light =
                [&](const std::vector<Led>& leds) {
                    daemon.call(display, "Identify", tile + 1, leds);
                    daemon.call(display, "Sync");
                },
            .say = prompt,
            .listen = [&] { return next_answer(input); },
        };
        if (display.is_matrix() && display.has("any-kind")) {
            config += "kind = \"matrix\"\n";
        }
        config += display.is_matrix() ? identify_matrix(user) : identify_digits(user);
        user.light({});
    }
    prompt("\nPut this into the config, and run \"ledctl reload\".\n\n");
    print(call.json ? identify_json(display, config) : config);
    return exit_success;
}

}  // namespace aipled::client
