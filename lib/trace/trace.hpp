#pragma once

#include <filesystem>
#include <memory>
#include <mutex>
#include <thread>

#include "trace/vcd.hpp"

namespace aipled {

/// Records every pin's edges, and writes them as a VCD file at the end.
///
/// A real-time thread only puts its edges in a ring. A thread of the trace's own moves them to an
/// unnamed file for each port, so that a long trace takes no more memory than a short one.
class Trace {
public:
    /// Throws std::system_error if the file cannot be made.
    explicit Trace(std::filesystem::path file);
    ~Trace();

    /// Throws std::system_error.
    std::shared_ptr<EdgeSink> add_port(std::vector<TracedLine> lines);

    /// Call it once the ports are closed. Returns how many edges came too fast to be recorded.
    /// Throws std::system_error.
    std::uint64_t finish();

private:
    using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;
    class Recorder;
    struct Spool {
        std::shared_ptr<Recorder> recorder;
        std::vector<TracedLine> lines;
        File file;
    };

    void drain();
    [[noreturn]] void fail() const;

    std::filesystem::path path_;
    File out_;
    Nanos start_;
    std::mutex mutex_;
    std::vector<Spool> spools_;
    std::uint64_t lost_ = 0;
    std::jthread drainer_;
};

}  // namespace aipled
