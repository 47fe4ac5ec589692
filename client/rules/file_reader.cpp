#include "client/rules/file_reader.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <deque>
#include <mutex>
#include <thread>
#include <utility>

#include "client/rules/limits.hpp"
#include "client/rules/lines.hpp"
#include "system/descriptor.hpp"

namespace aipled::client::rules {
namespace {

using std::chrono::milliseconds;

constexpr milliseconds held_up_after{20};
/// Such a file as /dev/zero has no end.
constexpr unsigned most_reads = 16;

struct Reading {
    std::filesystem::path file;
    milliseconds patience{};
    std::weak_ptr<FileReader::OnRead> on_read;
    std::string value;
    int error = 0;
};

/// Returns an errno, or 0.
int read_first_line(const Reading& reading, Lines& lines) {
    const Descriptor file{open(reading.file.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)};
    if (!file) {
        return errno;
    }
    const auto patience = std::min<milliseconds::rep>(reading.patience.count(), INT_MAX);
    std::array<char, max_value_bytes> bytes;
    for (unsigned reads = 0; reads < most_reads && lines.empty(); ++reads) {
        // A FIFO with no writer yet would read as empty.
        pollfd ready{.fd = file.get(), .events = POLLIN};
        if (poll(&ready, 1, static_cast<int>(patience)) == 0) {
            return ETIMEDOUT;
        }
        const ssize_t count = read(file.get(), bytes.data(), bytes.size());
        if (count == 0) {
            break;
        }
        if (count < 0 && errno != EAGAIN) {
            return errno;
        }
        lines.feed({bytes.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))});
    }
    lines.finish();
    return 0;
}

}  // namespace

struct FileReader::Queues {
    Descriptor bell{eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)};
    std::mutex mutex;
    std::deque<Reading> waiting;
    std::deque<Reading> done;

    void serve() {
        std::unique_lock lock{mutex};
        while (!waiting.empty()) {
            Reading reading = std::move(waiting.front());
            waiting.pop_front();
            lock.unlock();
            Lines lines{Lines::Keep::first};
            reading.error = read_first_line(reading, lines);
            reading.value = lines.take();
            lock.lock();
            done.push_back(std::move(reading));
            // Waking the loop once for all is cheaper, and its timer finds those that are held up.
            if (waiting.empty()) {
                eventfd_write(bell.get(), 1);
            }
        }
    }
};

FileReader::FileReader(EventLoop& loop)
    : queues_(std::make_shared<Queues>()),
      done_watch_(loop, queues_->bell.get(), [this] { deliver(); }),
      thread_timer_(loop, [this] { send_a_thread(); }) {}

void FileReader::read(const std::filesystem::path& file, milliseconds patience,
                      std::weak_ptr<OnRead> on_read) {
    const std::lock_guard lock{queues_->mutex};
    queues_->waiting.push_back({file, patience, std::move(on_read)});
    if (!thread_timer_.is_set()) {
        thread_timer_.set_after(Nanos::zero());
    }
}

void FileReader::send_a_thread() {
    deliver();
    if (const std::lock_guard lock{queues_->mutex}; queues_->waiting.empty()) {
        return;
    }
    thread_timer_.set_after(held_up_after);
    std::thread{&Queues::serve, queues_}.detach();
}

void FileReader::deliver() {
    eventfd_t rings = 0;
    eventfd_read(queues_->bell.get(), &rings);
    std::deque<Reading> done;
    {
        const std::lock_guard lock{queues_->mutex};
        done.swap(queues_->done);
    }
    for (const Reading& reading : done) {
        if (const auto on_read = reading.on_read.lock()) {
            (*on_read)(reading.value,
                       reading.error == 0
                           ? ""
                           : fmt::format("cannot read {}: {}", reading.file.string(),
                                         reading.error == ETIMEDOUT
                                             ? "no line came within the timeout"
                                             : std::generic_category().message(reading.error)));
        }
    }
}

}  // namespace aipled::client::rules
