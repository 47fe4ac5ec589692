#include "slow_board.hpp"

#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "ports/gpio_controller.hpp"
#include "system/descriptor.hpp"
#include "table.hpp"

namespace aipled::bench {

SlowBoard::SlowBoard(std::filesystem::path aipledd, std::filesystem::path folder, Nanos call_time)
    : aipledd_(std::move(aipledd)), folder_(std::move(folder)), spin_(call_time) {
    for (int round = 0; round < 3; ++round) {
        spin_ = std::max(spin_ - (measure_call() - call_time), Nanos{1});
    }
    call_time_ = measure_call();
}

Nanos SlowBoard::measure_call() {
    const ChipSpec& spec = all_chips().front();
    fit(spec);
    const auto controller = GpioController::open("/dev/gpiochip0");
    const unsigned offset = clock_pin;
    const auto clock = controller->request({&offset, 1}, spec.pins[clock_pin].setup, true);
    constexpr unsigned calls = 50;
    std::vector<Nanos> times;
    for (unsigned round = 0; round < 101; ++round) {
        const Nanos start = real_clock().now();
        for (unsigned call = 0; call < calls; ++call) {
            clock->set(call % 2);
        }
        times.push_back((real_clock().now() - start) / calls);
    }
    return Nanos(static_cast<std::int64_t>(1000 * percentile(times, 50)));
}

std::string SlowBoard::fit(const ChipSpec& spec) {
    nlohmann::json chip{{"chip", spec.name}};
    std::string config = fmt::format("[display.d]\nchip = '{}'\n", spec.name);
    for (unsigned pin = 0; pin < pin_count; ++pin) {
        if (const PinSpec& wanted = spec.pins[pin]; !wanted.name.empty() && !wanted.optional) {
            chip[std::string(wanted.name)] = pin;
            config += fmt::format("{} = {}\n", wanted.name, pin);
        }
    }
    // The edge comes early enough for the model's own work to fit in the rest of the call.
    const nlohmann::json node{
        {"call-ns", spin_.count()}, {"edge-percent", 30}, {"chips", {{"d", chip}}}};
    std::filesystem::remove(folder_ / "dev/gpiochip0");
    std::ofstream(folder_ / "dev/gpiochip0") << node;
    return config;
}

Session SlowBoard::start(const std::string& config) const {
    std::ofstream(folder_ / "bench.toml") << config;
    return {aipledd_, folder_ / "bench.toml", {}, Session::Chips::real};
}

SlowBoard::Sight SlowBoard::look(pid_t process, const std::string& request) const {
    sockaddr_un address{.sun_family = AF_UNIX};
    fmt::format("{}/control-{}", folder_.string(), process)
        .copy(address.sun_path, sizeof address.sun_path - 1);
    const Descriptor control{socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0)};
    std::string reply(65536, '\0');
    if (connect(control.get(), reinterpret_cast<sockaddr*>(&address), sizeof address) != 0 ||
        send(control.get(), request.data(), request.size(), 0) < 0 ||
        recv(control.get(), reply.data(), reply.size() - 1, 0) <= 0) {
        throw std::runtime_error("libstandin.so is not preloaded; run scripts/bench");
    }
    const auto report = nlohmann::json::parse(reply.c_str());
    return {Nanos(report.at("devices").at("gpiochip0").at("span_ns").get<std::int64_t>()),
            report.at("chips").at("d").at("breaches").get<std::uint64_t>()};
}

}  // namespace aipled::bench
