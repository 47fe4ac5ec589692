#include "trace/trace.hpp"

#include <fcntl.h>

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
    Ring<TracedEdge, 128 * 1024> edges;
    std::atomic<unsigned> lost = 0;

private:
    Nanos start_;
};

Trace::Trace(std::filesystem::path file)
    : path_(std::move(file)),
      out_(std::fopen(path_.c_str(), "we"), std::fclose),
      start_(real_clock().now()) {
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
    // Beside the trace if that can be done, since the temporary folder may be in memory.
    const auto folder = std::filesystem::absolute(path_).parent_path();
    const int beside = ::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    File file(beside >= 0 ? fdopen(beside, "w+") : std::tmpfile(), std::fclose);
    if (!file) {
        fail();
    }
    auto recorder = std::make_shared<Recorder>(start_);
    const std::lock_guard lock(mutex_);
    spools_.push_back({recorder, std::move(lines), std::move(file)});
    return recorder;
}

std::uint64_t Trace::finish() {
    drainer_.request_stop();
    drainer_.join();
    drain();
    std::vector<Recording> recordings;
    for (const Spool& spool : spools_) {
        recordings.push_back({spool.lines, spool.file.get()});
    }
    write_vcd(out_.get(), recordings, start_, real_clock().now());
    if (std::fflush(out_.get()) != 0 || std::ferror(out_.get()) != 0) {
        fail();
    }
    return lost_;
}

void Trace::drain() {
    const std::lock_guard lock(mutex_);
    for (const Spool& spool : spools_) {
        while (const auto edge = spool.recorder->edges.pop()) {
            lost_ += 1 - std::fwrite(&*edge, sizeof *edge, 1, spool.file.get());
        }
        lost_ += spool.recorder->lost.exchange(0);
    }
}

void Trace::fail() const {
    const int error = errno;
    throw std::system_error(error, std::generic_category(),
                            "cannot write the trace " + printable(path_.string()));
}

}  // namespace aipled
