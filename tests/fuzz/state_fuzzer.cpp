#include <cstdlib>

#include "../surfaces.hpp"
#include "state/state_writer.hpp"
#include "type/fonts.hpp"

using namespace aipled;
using namespace std::chrono_literals;

namespace {

std::string serialise_state(const State& state) {
    std::string text;
    write_state(state, [&](std::string_view piece) { text += piece; });
    return text;
}

}  // namespace

/// Whatever opens must save to a file that opens the same, and must restore.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    State state;
    try {
        state = parse_state({reinterpret_cast<const char*>(data), size});
    } catch (const std::runtime_error&) {
        return 0;
    }
    const auto saved = serialise_state(state);
    if (serialise_state(parse_state(saved)) != saved) {
        std::abort();
    }
    for (const auto& display : state) {
        LayerStack stack{surfaces::with_colon(), std::make_shared<Fonts>(), ""};
        for (const auto& layer : display.second.layers) {
            stack.restore(layer, {1s, 1s, false});
        }
        stack.render({2s, 2s, false});
        stack.render({3s, 1'704'067'264s});
    }
    return 0;
}
