#include "client/verbs/layer_writer.hpp"

#include <fmt/format.h>

#include <utility>

#include "client/output.hpp"
#include "client/signals.hpp"

namespace aipled::client {

LayerWriter::LayerWriter(const Invocation& call)
    : daemon_(call.bus), options_(call.options()), display_(daemon_.display(call.operands[0])) {
    if (call.has("tie") || call.has("wait")) {
        daemon_.bus().fail_when_daemon_stops();
    }
    // Before the layer shows, since whoever sees it may interrupt us at once.
    if (call.has("tie") && !call.has("wait")) {
        succeed_when_interrupted();
        daemon_.bus().signal_when_removed(display_.path);
    }
}

Size LayerWriter::region() const {
    const auto extent = [&](const char* start_name, const char* length_name, std::int64_t whole) {
        const auto option = [&](const char* name, std::int64_t otherwise) {
            return options_.contains(name) ? std::get<std::int64_t>(options_.at(name)) : otherwise;
        };
        const std::int64_t start = option(start_name, 0);
        const std::int64_t length = option(length_name, whole - start);
        if (start < 0 || length < 1 || start + length > whole) {
            throw Failure{fmt::format("--{} and --{} must stay within the display's {} of {}",
                                      start_name, length_name, length_name, whole)};
        }
        return static_cast<unsigned>(length);
    };
    return {extent("x", "width", display_.width), extent("y", "height", display_.height)};
}

bool LayerWriter::has_expired() const {
    const auto left = ttl_left();
    return left && left->count() <= 0;
}

int LayerWriter::finish() {
    if (!options_.contains("tie")) {
        daemon_.sync(display_);
        return exit_success;
    }
    // Leaving now would take the layer along, which is to show when the chip is back.
    show_in_stream([] {});
    while (true) {
        daemon_.bus().wait();
        check_display();
    }
}

void LayerWriter::check_display() {
    // A display whose pins have changed is back at once, with its layers.
    Message question = daemon_.bus().method(display_.path, display_interface, "GetLayers");
    question.leave_daemon_stopped();
    try {
        daemon_.bus().call(question);
    } catch (const BusError& error) {
        if (error.cause != BusError::Cause::no_daemon) {
            throw;
        }
    }
}

void LayerWriter::show_in_stream(const std::function<void()>& show_item) {
    try {
        show_item();
        daemon_.sync(display_);
        outage_.reset();
    } catch (const BusError& error) {
        if (error.cause != BusError::Cause::unavailable &&
            error.cause != BusError::Cause::no_daemon) {
            throw;
        }
        if (!std::exchange(outage_, error.cause)) {
            complain(error.what());
        }
    }
}

int LayerWriter::finish_stream() {
    // The daemon has kept the item, and the chip may be back since.
    if (outage_ == BusError::Cause::unavailable &&
        daemon_.display(display_.name).health != "absent") {
        show_in_stream([] {});
    }
    return outage_ ? exit_failure : exit_success;
}

std::optional<std::chrono::milliseconds> LayerWriter::ttl_left() const {
    using std::chrono::milliseconds;
    const auto ttl = options_.find("ttl");
    if (ttl == options_.end()) {
        return std::nullopt;
    }
    const auto age = std::chrono::floor<milliseconds>(std::chrono::steady_clock::now() - shown_);
    return std::get<milliseconds>(ttl->second) - age;
}

}  // namespace aipled::client
