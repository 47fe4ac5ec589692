#include "daemon/service/logging.hpp"

#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/sinks/systemd_sink.h>
#include <spdlog/spdlog.h>
#include <sys/stat.h>
#include <unistd.h>

namespace aipled {
namespace {

/// The variable alone does not say so, since it is inherited past a redirection.
bool stderr_is_the_journal() {
    const char* stream = std::getenv("JOURNAL_STREAM");
    struct stat status {};
    return stream != nullptr && fstat(STDERR_FILENO, &status) == 0 &&
           stream == fmt::format("{}:{}", status.st_dev, status.st_ino);
}

}  // namespace

void start_logging() {
    spdlog::set_default_logger(stderr_is_the_journal() ? spdlog::systemd_logger_mt("aipledd")
                                                       : spdlog::stderr_color_mt("aipledd"));
    spdlog::set_pattern("%H:%M:%S.%e %^%l%$: %v");
}

}  // namespace aipled
