// How a test looks into another process. It connects to the socket control-PID in the folder,
// sends a JSON object, and gets the report. {"press": CHIP, "key": N} also presses a key, for
// "hold-ms". When the process exits, its last report is left in report-PID.json.

#include <fmt/format.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <csignal>
#include <fstream>
#include <nlohmann/json.hpp>
#include <thread>

#include "machine.hpp"

namespace aipled::standin {
namespace {

using nlohmann::json;
using namespace std::chrono_literals;

constexpr std::array pull_names{"as-is", "up", "down"};

std::string report_text() {
    const Report now = report();
    json result{{"opened", now.opened},
                {"gpio_ioctls", standin_gpio_ioctls()},
                {"chips", json::object()},
                {"devices", json::object()}};
    for (const auto& [name, chip] : now.chips) {
        result["chips"][name] = {{"ram", fmt::format("{:02x}", fmt::join(chip.image, ""))},
                                 {"lit", chip.lit},
                                 {"clocks", chip.clocks},
                                 {"breaches", chip.breaches},
                                 {"last_breach", chip.last_breach}};
    }
    for (const auto& [name, device] : now.devices) {
        json lines = json::object();
        for (const auto& [offset, line] : device.lines) {
            lines[std::to_string(offset)] = {
                {"consumer", line.consumer},
                {"pull", pull_names.at(static_cast<std::size_t>(line.pull))},
                {"level", line.level},
                {"requested_level", line.requested_level},
                {"requests", line.requests},
                {"edges", line.edges}};
        }
        result["devices"][name] = {{"lines", lines},
                                   {"stores", device.stores},
                                   {"span_ns", (device.last_edge - device.first_edge).count()}};
    }
    return result.dump();
}

void obey(const json& request) {
    for (const auto& device : machine().devices()) {
        const auto board = device->boards.find(request.value("press", ""));
        if (board != device->boards.end()) {
            board->second->press(0, request.at("key"), 1ms * request.value("hold-ms", 300));
        }
    }
}

void serve(int listener) {
    const Inside inside;
    while (const Descriptor peer{accept4(listener, nullptr, nullptr, SOCK_CLOEXEC)}) {
        std::array<char, 256> request{};
        if (recv(peer.get(), request.data(), request.size() - 1, 0) > 0) {
            obey(json::parse(request.data()));
            const std::string reply = report_text();
            send(peer.get(), reply.data(), reply.size(), MSG_NOSIGNAL);
        }
    }
}

void leave_report() {
    const Inside inside;
    std::ofstream(fmt::format("{}/report-{}.json", machine().folder(), getpid())) << report_text();
}

[[gnu::constructor]] void start() {
    const char* folder = std::getenv("AIPLED_STANDIN");
    if (!folder) {
        return;
    }
    use_folder(folder);
    // The last report needs the clock, and what is made first is destroyed last.
    real_clock();
    std::atexit(leave_report);

    sockaddr_un address{.sun_family = AF_UNIX};
    fmt::format("{}/control-{}", folder, getpid())
        .copy(address.sun_path, sizeof address.sun_path - 1);
    const int listener = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    if (bind(listener, reinterpret_cast<sockaddr*>(&address), sizeof address) != 0 ||
        listen(listener, 4) != 0) {
        std::perror("the stand-in's control socket");
        std::abort();
    }

    // The program's signals must not land in this thread.
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    std::thread(serve, listener).detach();
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

}  // namespace
}  // namespace aipled::standin
