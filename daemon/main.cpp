#include <malloc.h>
#include <spdlog/spdlog.h>
#include <systemd/sd-daemon.h>

#include <csignal>

#include "daemon/service/logging.hpp"
#include "daemon/service/service.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

int serve(const CommandLine& command_line, const Settings& settings) {
    EventLoop loop([](const std::string& error) { spdlog::error("{}", error); });
    std::optional<Trace> trace;
    Bus bus(loop, command_line.user);

    // The name comes last, so that whoever sees it finds the displays ready.
    std::exception_ptr failure;
    Timer announce(loop, [&] {
        try {
            bus.take_name();
            sd_notify(0, "READY=1");
        } catch (const std::exception&) {
            failure = std::current_exception();
            loop.exit(EXIT_FAILURE);
        }
    });

    // After `announce`, which a service that goes early still sets.
    std::optional<Service> service;

    bool asked_to_stop = false;
    const auto stop = [&] {
        asked_to_stop = true;
        loop.exit(EXIT_SUCCESS);
    };
    const SignalWatch terminate(loop, SIGTERM, stop);
    const SignalWatch interrupt(loop, SIGINT, stop);
    const SignalWatch hang_up(loop, SIGHUP, [&] { service->reload(); });

    if (!command_line.trace.empty()) {
        trace.emplace(command_line.trace);
    }
    service.emplace(loop, bus, command_line, settings, trace ? &*trace : nullptr);
    service->when_shown([&] { announce.set_after(Nanos::zero()); });
    loop.run();

    sd_notify(0, "STOPPING=1");
    service.reset();
    if (const std::uint64_t lost = trace ? trace->finish() : 0) {
        spdlog::warn("the trace lacks {} edges, which came faster than they could be stored", lost);
    }
    if (failure) {
        std::rethrow_exception(failure);
    }
    if (!asked_to_stop) {
        throw std::runtime_error("the bus has gone");
    }
    return EXIT_SUCCESS;
}

}  // namespace
}  // namespace aipled

int main(int argc, char** argv) {
    using namespace aipled;
    // A heap for each thread would take 64 MB of address space, which counts as locked memory.
    mallopt(M_ARENA_MAX, 1);
    std::signal(SIGPIPE, SIG_IGN);
    try {
        start_logging();
        const auto parsed = read_command_line(argc, argv);
        if (const int* status = std::get_if<int>(&parsed)) {
            return *status;
        }
        const auto& command_line = std::get<CommandLine>(parsed);
        spdlog::set_level(command_line.debug ? spdlog::level::debug : spdlog::level::info);
        // At a boot nobody is there to mend a font, and there is no old config to go on with.
        const Settings settings = load_settings(
            command_line.config, command_line.check ? BadFonts::refuse : BadFonts::tolerate);
        return command_line.check ? EXIT_SUCCESS : serve(command_line, settings);
    } catch (const ConfigError& mistake) {
        std::fprintf(stderr, "%s\n", mistake.what());
    } catch (const std::exception& error) {
        spdlog::error("{}", printable(error.what()));
    }
    return EXIT_FAILURE;
}
