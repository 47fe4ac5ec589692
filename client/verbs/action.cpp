#include "client/verbs/action.hpp"

#include <fmt/core.h>

namespace aipled::client {

Message Action::message(Connection& bus, const DisplayInfo& display) const {
    Message call = bus.method(display.path, interface, member);
    for (const Piece& piece : pieces) {
        std::visit([&](const auto& value) { call.add(value); }, piece);
    }
    if (options) {
        call.add(*options);
    }
    return call;
}

Size region_of(const Arguments& options, const DisplayInfo& display) {
    const auto extent = [&](const char* start_name, const char* length_name, std::int64_t whole) {
        const auto option = [&](const char* name, std::int64_t otherwise) {
            return options.contains(name) ? std::get<std::int64_t>(options.at(name)) : otherwise;
        };
        const std::int64_t start = option(start_name, 0);
        const std::int64_t length = option(length_name, whole - start);
        if (start < 0 || length < 1 || start + length > whole) {
            throw Failure{fmt::format("--{} and --{} must stay within the display's {} of {}",
                                      start_name, length_name, length_name, whole)};
        }
        return static_cast<unsigned>(length);
    };
    return {extent("x", "width", display.width), extent("y", "height", display.height)};
}

}  // namespace aipled::client
