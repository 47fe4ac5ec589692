#include "daemon/bus/call_queue.hpp"

#include <fmt/core.h>

#include <cstring>
#include <string_view>

#include "daemon/bus/bus.hpp"
#include "daemon/bus/call_log.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t max_waiting_bytes = 32 * 1024 * 1024;
constexpr std::size_t bytes_to_keep_a_call = 1024;
constexpr std::size_t bytes_to_keep_a_value = 64;
// Calls that are quicker than this cost little more to carry out than to put aside.
constexpr Nanos slow_call = 250us;
// Timers and keys get their turn this often.
constexpr Nanos slice = 2ms;
// The bus needs a moment to fill the socket again.
constexpr std::chrono::microseconds refill_time = 2ms;

/// Adds the rest of the open container to `bytes`, since sd-bus does not tell a message's size.
void weigh(sd_bus_message* message, std::size_t& bytes) {
    char type = 0;
    const char* contents = nullptr;
    while (bytes <= max_waiting_bytes && sd_bus_message_peek_type(message, &type, &contents) > 0) {
        bytes += bytes_to_keep_a_value;
        int result = 0;
        if (type == 's' || type == 'o') {
            const char* text = "";
            result = sd_bus_message_read_basic(message, type, &text);
            bytes += std::strlen(text);
        } else if (type == 'a' && contents == std::string_view{"y"}) {
            const void* data = nullptr;
            std::size_t size = 0;
            result = sd_bus_message_read_array(message, 'y', &data, &size);
            bytes += size;
        } else if (contents == nullptr) {
            result = sd_bus_message_skip(message, nullptr);
        } else if ((result = sd_bus_message_enter_container(message, type, contents)) > 0) {
            weigh(message, bytes);
            result = sd_bus_message_exit_container(message);
        }
        if (result < 0) {
            return;
        }
    }
}

/// Who has made the call or left the bus; null for any other message.
const char* caller_of(sd_bus_message* message) {
    if (sd_bus_message_is_method_call(message, nullptr, nullptr) > 0) {
        return sd_bus_message_get_sender(message);
    }
    return departure_in(message);
}

}  // namespace

CallQueue::CallQueue(EventLoop& loop, sd_bus* bus) : bus_(bus), server_(loop, [this] { serve(); }) {
    sd_bus_slot* slot = nullptr;
    check(sd_bus_add_filter(bus, &slot, filter, this), "cannot watch the bus");
    filter_.reset(slot);
}

int CallQueue::filter(sd_bus_message* message, void* self, sd_bus_error* error) {
    bool held = false;
    const int result = guarded(error, [&] { held = static_cast<CallQueue*>(self)->hold(message); });
    return result < 0 ? result : static_cast<int>(held);
}

bool CallQueue::hold(sd_bus_message* message) {
    if (message == released_) {
        released_ = nullptr;
        return false;
    }
    const char* caller = caller_of(message);
    if (caller == nullptr) {
        return false;
    }
    // A caller's first place is free, so that nobody can fill the queue for the others.
    const bool is_first = !callers_.contains(caller);
    std::size_t bytes = 0;
    if (!is_first && sd_bus_message_is_method_call(message, nullptr, nullptr) > 0) {
        bytes = bytes_to_keep_a_call;
        weigh(message, bytes);
        if (bytes_ + bytes > max_waiting_bytes) {
            throw Refusal(Refusal::Cause::limit_exceeded,
                          fmt::format("the limit is {} MiB of calls that wait their turn; wait for "
                                      "each call's answer before you send the next",
                                      max_waiting_bytes >> 20));
        }
    }
    if (is_first) {
        turns_.emplace_back(caller);
    }
    Waiting waiting{decltype(Waiting::message)(sd_bus_message_ref(message)), bytes};
    callers_[caller].push_back(std::move(waiting));
    bytes_ += bytes;
    server_.enable(true);
    return true;
}

void CallQueue::serve() {
    const Nanos end = real_clock().now() + slice;
    while (!turns_.empty() && real_clock().now() < end) {
        std::string caller = std::move(turns_.front());
        turns_.pop_front();
        std::deque<Waiting>& calls = callers_[caller];
        if (!calls.empty()) {
            const Waiting first = std::move(calls.front());
            calls.pop_front();
            bytes_ -= first.bytes;
            const Nanos before = real_clock().cpu_time();
            handle(first.message.get());
            if (const Nanos took = real_clock().cpu_time() - before; took > slow_call) {
                read_ahead(took, !calls.empty());
            }
        }
        if (calls.empty()) {
            callers_.erase(caller);
        } else {
            turns_.push_back(std::move(caller));
        }
    }
    server_.enable(!turns_.empty());
}

void CallQueue::handle(sd_bus_message* message) {
    guarded(nullptr, [&] { log_call(message); });
    if (sd_bus_enqueue_for_read(bus_, message) >= 0) {
        released_ = message;
        while (released_ != nullptr && sd_bus_process(bus_, nullptr) > 0) {
        }
        released_ = nullptr;
    }
}

/// Finds the callers who are behind a slow one in the bus's line.
void CallQueue::read_ahead(Nanos time, bool more_may_come) {
    const Nanos end = real_clock().now() + time;
    const auto patience = std::min<Nanos>(refill_time, time / 4) / 1us;
    while (real_clock().now() < end && (sd_bus_process(bus_, nullptr) > 0 ||
                                        (more_may_come && sd_bus_wait(bus_, patience) > 0))) {
    }
}

}  // namespace aipled
