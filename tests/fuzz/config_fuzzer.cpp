#include <cstdint>
#include <cstdlib>

#include "config/config.hpp"
#include "text/printable.hpp"

namespace {

using namespace aipled;

// An accepted display has to work: what its RAM shows must survive being written again.
bool round_trips(const DisplayConfig& display) {
    const Surface& surface = display.layout.surface();
    std::vector<Image> first(display.tiles.size());
    std::vector<Image> second(display.tiles.size());
    display.layout.write({Frame(surface.width * surface.height, 0xd5), 0x55}, first);
    display.layout.write(display.layout.read(first), second);
    return first == second;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        const Config config = parse_config({reinterpret_cast<const char*>(data), size}, "f.toml");
        for (const DisplayConfig& display : config.displays) {
            if (!round_trips(display)) {
                std::abort();
            }
        }
    } catch (const ConfigError& error) {
        const std::string message = error.what();
        if (!message.starts_with("f.toml:") || message.starts_with("f.toml:0") ||
            printable(message) != message) {
            std::abort();
        }
    }
    return 0;
}
