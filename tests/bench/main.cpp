// Run by scripts/bench, once for each part.

#include <fmt/core.h>

#include "engine/realtime.hpp"
#include "figures.hpp"

namespace aipled::bench {
namespace {

int run(const std::vector<std::string>& words) {
    const std::string part = words.empty() ? "" : words[0];
    if (part == "frames" && (words.size() == 1 || words.size() == 5)) {
        fmt::print("Real-time priority: {}\n", may_run_realtime() ? "yes" : "no; run this as root");
        RealPins pins{.by_registers = words.size() > 1 && words[1] == "gpiomem"};
        for (std::size_t word = 2; word < words.size(); ++word) {
            pins.offsets.push_back(std::stoul(words[word]));
        }
        measure_frames(pins);
    } else if (part == "calls" && words.size() == 3) {
        measure_slow_calls(words[1], words[2]);
    } else if (part == "uart") {
        measure_soft_uart();
    } else if (part == "daemon" && words.size() == 4) {
        measure_daemon(words[1], words[2], words[3]);
    } else if (part == "rules" && words.size() == 4) {
        measure_rules(words[1], words[2], words[3]);
    } else if (part == "mqtt" && words.size() == 3) {
        measure_mqtt(words[1], words[2]);
    } else {
        fmt::print(stderr, "Run scripts/bench.\n");
        return 2;
    }
    return 0;
}

}  // namespace
}  // namespace aipled::bench

int main(int argc, char** argv) {
    try {
        return aipled::bench::run({argv + 1, argv + argc});
    } catch (const std::exception& error) {
        std::fprintf(stderr, "aipled-bench: %s\n", error.what());
        return 1;
    }
}
