#pragma once

#include <deque>
#include <filesystem>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "system/handle.hpp"
#include "trace/vcd.hpp"

namespace aipled {

/// Records every pin's edges, and writes them as a VCD file at the end.
///
/// A real-time thread only puts its edges in a ring. A thread of the trace's own moves them to an
/// unnamed file for each port, so that a long trace takes no more memory than a short one.
class Trace {
public:
    /// 80 MB in the unnamed files, and about twice that as text.
    static constexpr std::uint64_t default_limit = 10'000'000;

    /// It ends once it holds `limit` edges, and says so in the log. Throws std::system_error if
    /// the file cannot be made.
    explicit Trace(std::filesystem::path file, std::uint64_t limit = default_limit);
    ~Trace();

    /// The trace outlives the sink. Throws std::system_error.
    std::shared_ptr<EdgeSink> add_port(std::vector<TracedLine> lines);

    /// Call it once the ports are closed. Returns how many edges came too fast to be recorded.
    /// Throws std::system_error.
    std::uint64_t finish();

private:
    using File = Handle<std::FILE, std::fclose>;
    class Recorder;
    struct Spool {
        /// Null while no port has these lines.
        std::unique_ptr<Recorder> recorder;
        std::vector<TracedLine> lines;
        File file;
    };

    Spool& free_spool(std::vector<TracedLine> lines);
    void drain();
    void drain(Spool& spool);
    [[noreturn]] void fail() const;

    std::filesystem::path path_;
    File out_;
    Nanos start_;
    std::uint64_t limit_;
    std::mutex mutex_;
    std::deque<Spool> spools_;
    std::uint64_t stored_ = 0;
    std::optional<Nanos> full_at_;
    std::uint64_t lost_ = 0;
    std::jthread drainer_;
};

}  // namespace aipled
