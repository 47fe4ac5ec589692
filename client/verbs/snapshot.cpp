#include <cerrno>
#include <cstring>
#include <fstream>

#include "client/draw/led_art.hpp"
#include "client/draw/terminal.hpp"
#include "client/json.hpp"
#include "client/output.hpp"
#include "client/values.hpp"
#include "client/verbs/run.hpp"
#include "text/printable.hpp"

namespace aipled::client {
namespace {

void save(const std::string& file, const std::string& bytes) {
    if (file == "-") {
        print(bytes);
        return;
    }
    std::ofstream stream{file, std::ios::binary};
    stream << bytes;
    stream.close();
    if (!stream) {
        throw Failure{"cannot write " + file + ": " + std::strerror(errno)};
    }
}

}  // namespace

int run_snapshot(const Invocation& call) {
    const auto png = call.flag<std::string>("png");
    if (png == "-" && (call.json || call.has("hex"))) {
        throw UsageError{"--png - needs standard output for itself; leave out --hex and --json"};
    }
    Daemon daemon{call.bus};
    std::vector<Snapshot> shots;
    for (const DisplayInfo& display : daemon.displays(call.operands)) {
        shots.push_back(daemon.snapshot(display));
    }
    const bool just_one = call.operands.size() == 1 && call.verb->work.run == run_snapshot;
    if (png) {
        save(*png, draw_as_png(shots, !just_one));
    }
    if (call.json) {
        print(just_one ? snapshot_json(shots.front()) : snapshot_json(shots));
    } else if (call.has("hex")) {
        for (const Snapshot& shot : shots) {
            print((just_one ? "" : printable(shot.display.name) + ' ') + format_hex(shot.frame) +
                  '\n');
        }
    } else if (!png) {
        for (const std::string& line : draw_as_text(shots, output_style())) {
            print(line + '\n');
        }
    }
    return exit_success;
}

}  // namespace aipled::client
