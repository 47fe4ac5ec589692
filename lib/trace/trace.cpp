#include "trace/trace.hpp"

#include <fcntl.h>
#include <spdlog/spdlog.h>

#include <system_error>

#include "text/printable.hpp"
#include "threads/ring.hpp"

namespace aipled {

class Trace::Recorder final : public EdgeSink {
public:
    explicit Recorder(Nanos start) : start_(start) {}

    void edge(Line line, bool level, Nanos time) override {
        if (!edges.push({static_cast<std::uint64_t>((time - start_).count()), line, level})) {
            ++lost;
        }
    }

    // About 50 ms of a wire at full speed.
    static constexpr std::size_t capacity = std::size_t{128} * 1024;
    Ring<TracedEdge, capacity> edges;
    std::atomic<unsigned> lost = 0;

private:
    Nanos start_;
};

Trace::Trace(std::filesystem::path file, std::uint64_t limit)
    : path_(std::move(file)),
      out_(std::fopen(path_.c_str(), "we")),
      start_(real_clock().now()),
      limit_(limit) {
    if (!out_) {
        fail();
    }
    drainer_ = std::jthread([this](const std::stop_token& stop) {
        while (!stop.stop_requested()) {
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
            drain();
        }
    });
}

Trace::~Trace() = default;

std::shared_ptr<EdgeSink> Trace::add_port(std::vector<TracedLine> lines) {
    const std::lock_guard lock(mutex_);
    Spool& spool = free_spool(std::move(lines));
    spool.recorder = std::make_unique<Recorder>(start_);
    return {spool.recorder.get(), [this, &spool](EdgeSink* /*sink*/) {
                const std::lock_guard closing(mutex_);
                drain(spool);
                spool.recorder.reset();
            }};
}

Trace::Spool& Trace::free_spool(std::vector<TracedLine> lines) {
    // A port that comes back after a reload goes on in its old file.
    for (Spool& spool : spools_) {
        if (!spool.recorder && spool.lines == lines) {
            return spool;
        }
    }
    // Beside the trace if that can be done, since the temporary folder may be in memory.
    const auto folder = std::filesystem::absolute(path_).parent_path();
    const int beside = ::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    File file(beside >= 0 ? fdopen(beside, "w+") : std::tmpfile());
    if (!file) {
        fail();
    }
    spools_.push_back({nullptr, std::move(lines), std::move(file)});
    return spools_.back();
}

std::uint64_t Trace::finish() {
    drainer_.request_stop();
    drainer_.join();
    drain();
    std::vector<Recording> recordings;
    for (const Spool& spool : spools_) {
        recordings.push_back({spool.lines, spool.file.get()});
    }
    write_vcd(out_.get(), recordings, start_, full_at_.value_or(real_clock().now()));
    if (std::fflush(out_.get()) != 0 || std::ferror(out_.get()) != 0) {
        fail();
    }
    return lost_;
}

void Trace::drain() {
    const std::lock_guard lock(mutex_);
    const Nanos time = real_clock().now();
    for (Spool& spool : spools_) {
        if (spool.recorder) {
            drain(spool);
        }
    }
    // Between two rounds, so that every port ends at the same time.
    if (stored_ >= limit_ && !full_at_) {
        full_at_ = time;
        spdlog::warn(
            "the trace {} has reached its limit of {} edges and records no more; stop "
            "aipledd to have it written",
            printable(path_.string()), limit_);
    }
}

void Trace::drain(Spool& spool) {
    if (full_at_) {
        return;
    }
    // No more than a ringful, so that a port that never rests cannot put off the end of a round.
    for (std::size_t count = 0; count < Recorder::capacity; ++count) {
        const auto edge = spool.recorder->edges.pop();
        if (!edge) {
            break;
        }
        const bool written = std::fwrite(&*edge, sizeof *edge, 1, spool.file.get()) == 1;
        ++(written ? stored_ : lost_);
    }
    lost_ += spool.recorder->lost.exchange(0);
}

void Trace::fail() const {
    const int error = errno;
    throw std::system_error(error, std::generic_category(),
                            "cannot write the trace " + printable(path_.string()));
}

}  // namespace aipled
