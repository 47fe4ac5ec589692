#include <fmt/core.h>
#include <mosquitto.h>
#include <netinet/in.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <deque>
#include <fstream>
#include <map>
#include <optional>
#include <sstream>
#include <utility>

#include "figures.hpp"
#include "session.hpp"
#include "system/descriptor.hpp"
#include "table.hpp"

namespace aipled::bench {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

void await(const std::string& what, const std::function<bool()>& is_done) {
    for (const Nanos deadline = real_clock().now() + 120s; !is_done();) {
        if (real_clock().now() > deadline) {
            throw std::runtime_error("gave up waiting for " + what);
        }
    }
}

void await_line(const fs::path& log, const std::string& words) {
    await(fmt::format("\"{}\" in {}", words, log.string()), [&] {
        usleep(5000);
        std::stringstream text;
        text << std::ifstream(log).rdbuf();
        return text.str().find(words) != std::string::npos;
    });
}

int free_port() {
    const Descriptor probe{socket(AF_INET, SOCK_STREAM, 0)};
    sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    auto* any = reinterpret_cast<sockaddr*>(&address);
    const bool is_bound =
        bind(probe.get(), any, size) == 0 && getsockname(probe.get(), any, &size) == 0;
    check(is_bound ? 0 : -errno, "no free port");
    return ntohs(address.sin_port);
}

/// A broker of our own, and a client of it.
struct Network {
    Network(fs::path build_folder, fs::path scratch)
        : build(std::move(build_folder)), folder(std::move(scratch)) {
        std::ofstream(folder / "mosquitto.conf") << fmt::format(
            "listener {} 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay "
            "true\nmax_queued_messages 0\n",
            port);
        broker.emplace(
            std::vector<std::string>{"/usr/sbin/mosquitto", "-c", folder / "mosquitto.conf"},
            folder / "mosquitto.log");
        await_line(folder / "mosquitto.log", " running");
        mosquitto_int_option(client.get(), MOSQ_OPT_TCP_NODELAY, 1);
        mosquitto_message_callback_set(
            client.get(), [](mosquitto*, void* self, const mosquitto_message* message) {
                static_cast<Network*>(self)->sizes[message->topic] = message->payloadlen;
            });
        mosquitto_connect(client.get(), "127.0.0.1", port, 0);
        mosquitto_subscribe(client.get(), nullptr, "echo", 0);
        hop();
    }

    void publish(const std::string& topic, const std::string& payload) const {
        mosquitto_publish(client.get(), nullptr, topic.c_str(), static_cast<int>(payload.size()),
                          payload.data(), 0, false);
    }

    /// From a publish until it has come back.
    Nanos hop() {
        sizes.erase("echo");
        const Nanos start = real_clock().now();
        publish("echo", "1234");
        await("the broker", [&] {
            mosquitto_loop(client.get(), 1000, 1);
            return sizes.contains("echo");
        });
        return real_clock().now() - start;
    }

    fs::path build;
    fs::path folder;
    int port = free_port();
    std::optional<Process> broker;
    Handle<mosquitto, mosquitto_destroy> client{mosquitto_new(nullptr, true, this)};
    /// Of the last payload on each topic.
    std::map<std::string, std::size_t> sizes;
};

/// A bus, a daemon with one display and a bridge.
struct Board {
    Board(const Network& network, unsigned number, bool is_traced) {
        const std::string name = fmt::format("board-{:04}", number);
        const std::string stem = network.folder / name;
        const std::string address = "unix:path=" + stem;
        bus.emplace(std::vector<std::string>{"/usr/bin/dbus-daemon", "--session", "--nofork",
                                             "--print-address=2", "--address=" + address},
                    stem + ".log");
        await_line(stem + ".log", "guid=");
        setenv("DBUS_SESSION_BUS_ADDRESS", address.c_str(), 1);
        std::ofstream(stem + ".toml") << "[display.panel]\nchip='aip1616'\nclk=1\ndin=2\nstb=3";
        trace = stem + ".vcd";
        session.emplace(
            network.build / "aipledd", stem + ".toml",
            is_traced ? std::vector<std::string>{"--trace", trace} : std::vector<std::string>{});
        std::ofstream(stem + "-mqtt.toml") << fmt::format(
            "broker='mqtt://127.0.0.1:{}'\nname='{}'\ngroups=['all']", network.port, name);
        bridge.emplace(std::vector<std::string>{network.build / "aipled-mqtt", "--user", "--config",
                                                stem + "-mqtt.toml"},
                       stem + "-mqtt.log");
        await_line(stem + "-mqtt.log", "connected to");
    }

    /// Until the chip lights this byte on its first digit.
    void await_digit(std::uint8_t segments) const {
        await("a message to reach its chip", [&] {
            const auto reply =
                session->call(session->message("panel", "io.aipled1.Simulator", "GetLeds"));
            const void* frame = nullptr;
            std::size_t size = 0;
            check(sd_bus_message_read_array(reply.get(), 'y', &frame, &size), "no frame");
            usleep(200);
            return *static_cast<const std::uint8_t*>(frame) == segments;
        });
    }

    /// Stops the daemon, and gives the time from each moment to the next edge.
    std::vector<Nanos> delays(std::vector<Nanos> moments) {
        session.reset();
        return delays_to_edges(trace, std::move(moments));
    }

    fs::path trace;
    std::optional<Process> bus;
    std::optional<Session> session;
    std::optional<Process> bridge;
};

std::string frame_of(unsigned segments) {
    return fmt::format("{:02x}000000", segments % 128);
}

void measure_latency(Network& network) {
    Board board(network, 0, true);
    std::vector<Nanos> hops;
    std::vector<Nanos> pings;
    std::vector<Nanos> sent;
    for (unsigned round = 1; round < 255; ++round) {
        // Each finds the others asleep.
        usleep(7000);
        hops.push_back(network.hop());
        pings.push_back(board.session->ping_after_rest("panel"));
        usleep(7000);
        sent.push_back(real_clock().now());
        network.publish("aipled/board-0000/panel/raw", frame_of(round));
    }
    board.await_digit(254 % 128);
    const double time = percentile(board.delays(sent), 50);
    const double ratio = time / (percentile(hops, 50) + percentile(pings, 50));
    row("publish to first edge", fmt::format("{:.2f} x", ratio), "<= 1.5 x", ratio <= 1.5,
        fmt::format("median {:.0f} us; a hop {:.0f} us, Peer.Ping {:.0f} us", time,
                    percentile(hops, 50), percentile(pings, 50)));
}

void measure_footprint(Network& network) {
    const Board board(network, 0, false);
    const Process& bridge = *board.bridge;
    // One whole period of the keep-alive.
    constexpr auto time = 30s;
    const Nanos cpu_before = bridge.cpu_time();
    sleep(time.count());
    const double cpu = 100.0 * (bridge.cpu_time() - cpu_before) / time;
    const double idle = bridge.resident_megabytes();
    row("idle", fmt::format("{:.3f} %", cpu), "<= 0.05 %", cpu <= 0.05, "of a core");
    row("resident", fmt::format("{:.1f} MB", idle), "<= 12 MB", idle <= 12,
        "shared libraries included");

    const Nanos start = real_clock().now();
    for (unsigned count = 0; count < 100'000; count += 4) {
        network.publish("aipled/all/panel/number", std::to_string(count));
        network.publish(
            "aipled/all/panel/text/json",
            fmt::format(R"({{"value": "Hi", "layer": "{}", "priority": -1}})", count % 28));
        network.publish("aipled/all/panel/notify/json", R"({"value": "Hi", "priority": -1})");
        network.publish(fmt::format("aipled/board-0000/unknown-{}/text", count), "Hi");
    }
    network.hop();
    network.publish("aipled/all/panel/raw", frame_of(0x49));
    board.await_digit(0x49);
    const double growth = bridge.resident_megabytes() - idle;
    row("100,000 messages add", fmt::format("{:.2f} MB", growth), "<= 1 MB", growth <= 1,
        fmt::format("in {:.1f} s; a quarter are notifications, and a quarter wrong",
                    (real_clock().now() - start) / 1.0s));
}

struct Fleet {
    double round_us = 0;
    double broker_us = 0;
    double broker_megabytes = 0;
};

/// A round lasts from one publish to the first edge on the last of the boards.
Fleet measure_fleet(Network& network, unsigned count) {
    constexpr unsigned rounds = 31;
    std::deque<Board> boards;
    for (unsigned number = 0; number < count; ++number) {
        boards.emplace_back(network, number, true);
    }
    const Nanos cpu_before = network.broker->cpu_time();
    std::vector<Nanos> sent;
    for (unsigned round = 1; round <= rounds; ++round) {
        usleep(50'000);
        sent.push_back(real_clock().now());
        network.publish("aipled/all/panel/raw", frame_of(round));
        usleep(100'000);
        for (const Board& board : boards) {
            board.await_digit(round);
        }
    }
    Fleet fleet{.broker_us = (network.broker->cpu_time() - cpu_before) /
                             std::chrono::duration<double, std::micro>(rounds),
                .broker_megabytes = network.broker->resident_megabytes()};
    std::vector<Nanos> longest(rounds);
    for (Board& board : boards) {
        const std::vector<Nanos> delays = board.delays(sent);
        std::transform(delays.begin(), delays.end(), longest.begin(), longest.begin(),
                       [](Nanos one, Nanos other) { return std::max(one, other); });
    }
    fleet.round_us = percentile(longest, 50);
    return fleet;
}

void measure_scaling(Network& network) {
    const Fleet five = measure_fleet(network, 5);
    const Fleet fifty = measure_fleet(network, 50);
    const double ratio = fifty.round_us / five.round_us;
    row("50 boards against 5", fmt::format("{:.1f} x", ratio), "<= 10 x", ratio <= 10,
        fmt::format("one publish to every chip: {:.2f} ms and {:.2f} ms", fifty.round_us / 1e3,
                    five.round_us / 1e3));

    mosquitto_subscribe(network.client.get(), nullptr, "aipled/board-0001/#", 0);
    mosquitto_subscribe(network.client.get(), nullptr, "homeassistant/device/board-0001/#", 0);
    network.hop();
    network.sizes.erase("echo");
    std::size_t bytes = 0;
    for (const auto& [topic, size] : network.sizes) {
        bytes += topic.size() + size;
    }
    fmt::print(
        "  A board with one display retains {} messages of {} bytes together. It costs the\n"
        "  broker {:.1f} kB of memory, and {:.1f} us for each publish to its group.\n",
        network.sizes.size(), bytes, (fifty.broker_megabytes - five.broker_megabytes) * 1e3 / 45,
        (fifty.broker_us - five.broker_us) / 45);
}

}  // namespace

void measure_mqtt(const fs::path& build, const fs::path& folder) {
    mosquitto_lib_init();
    heading("aipled-mqtt, with Mosquitto on loopback");
    // Each has a new broker, whose memory the others have not swollen.
    for (const auto measure : {measure_latency, measure_footprint, measure_scaling}) {
        Network network(build, folder);
        measure(network);
    }
}

}  // namespace aipled::bench
