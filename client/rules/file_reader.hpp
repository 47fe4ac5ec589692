#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>

#include "system/event_loop.hpp"

namespace aipled::client::rules {

/// Reads files off the loop, as a sensor's may take a second and one on a network for ever. A
/// thread serves all that are waiting, and another joins in when it is held up.
class FileReader {
public:
    /// Given the first line that is not blank, or else a failure.
    using OnRead = std::function<void(const std::string& value, const std::string& failure)>;

    explicit FileReader(EventLoop& loop);

    /// `on_read` runs on the loop, if it is still there. A FIFO is waited for up to `patience`.
    void read(const std::filesystem::path& file, std::chrono::milliseconds patience,
              std::weak_ptr<OnRead> on_read);

private:
    struct Queues;

    void send_a_thread();
    void deliver();

    /// Shared with the threads, which nobody can wait for.
    std::shared_ptr<Queues> queues_;
    InputWatch done_watch_;
    Timer thread_timer_;
};

}  // namespace aipled::client::rules
