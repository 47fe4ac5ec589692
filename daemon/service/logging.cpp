#include "daemon/service/logging.hpp"

#include <spdlog/sinks/base_sink.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>
#include <sys/stat.h>
#include <syslog.h>
#include <systemd/sd-journal.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <mutex>
#include <string>

namespace aipled {
namespace {

/// The variable alone does not say so, since it is inherited past a redirection.
bool stderr_is_the_journal() {
    const char* stream = std::getenv("JOURNAL_STREAM");
    struct stat status {};
    return stream != nullptr && fstat(STDERR_FILENO, &status) == 0 &&
           stream == fmt::format("{}:{}", status.st_dev, status.st_ino);
}

/// A logger's name is that of its display, or empty.
class Journal final : public spdlog::sinks::base_sink<std::mutex> {
    void sink_it_(const spdlog::details::log_msg& entry) override {
        // In the order of spdlog's levels.
        constexpr std::array priorities{LOG_DEBUG, LOG_DEBUG, LOG_INFO, LOG_WARNING,
                                        LOG_ERR,   LOG_CRIT,  LOG_INFO};
        const std::string message(entry.payload.begin(), entry.payload.end());
        const std::string display(entry.logger_name.begin(), entry.logger_name.end());
        sd_journal_send("MESSAGE=%s", message.c_str(), "PRIORITY=%d", priorities.at(entry.level),
                        "SYSLOG_IDENTIFIER=aipledd",
                        display.empty() ? nullptr : "AIPLED_DISPLAY=%s", display.c_str(), nullptr);
    }
    void flush_() override {}
};

}  // namespace

void start_logging() {
    spdlog::sink_ptr sink = std::make_shared<spdlog::sinks::stderr_color_sink_mt>();
    if (stderr_is_the_journal()) {
        sink = std::make_shared<Journal>();
    }
    spdlog::set_default_logger(std::make_shared<spdlog::logger>("", std::move(sink)));
    spdlog::set_pattern("%H:%M:%S.%e %^%l%$: %v");
}

}  // namespace aipled
