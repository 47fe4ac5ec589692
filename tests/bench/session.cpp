#include "session.hpp"

#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace aipled::bench {

using namespace std::chrono_literals;

Session::Session(const std::filesystem::path& aipledd, const std::filesystem::path& config,
                 const std::vector<std::string>& flags, Chips chips) {
    sd_bus* bus = nullptr;
    check(sd_bus_open_user(&bus), "no session bus");
    bus_.reset(bus);
    wait_for_name(false);

    std::vector<std::string> words{aipledd, "--user", "--config", config};
    if (chips == Chips::simulated) {
        words.emplace_back("--simulate");
    }
    words.insert(words.end(), flags.begin(), flags.end());
    daemon_.emplace(words);
    wait_for_name(true);
}

void Session::wait_for_name(bool taken) const {
    const Nanos deadline = real_clock().now() + 30s;
    while ((sd_bus_get_name_creds(bus(), "io.aipled1", 0, nullptr) >= 0) != taken) {
        if (real_clock().now() > deadline) {
            throw std::runtime_error("aipledd did not start or stop");
        }
        usleep(10'000);
    }
}

Session::Message Session::message(const std::string& display, const char* interface,
                                  const char* member) const {
    sd_bus_message* message = nullptr;
    check(sd_bus_message_new_method_call(bus(), &message, "io.aipled1",
                                         ("/io/aipled1/displays/" + display).c_str(), interface,
                                         member),
          member);
    return Message(message);
}

Session::Message Session::show_frame(const std::string& display,
                                     std::span<const std::uint8_t> frame) const {
    Message show = message(display, "io.aipled1.Display", "ShowFrame");
    check(sd_bus_message_append_array(show.get(), 'y', frame.data(), frame.size()), "frame");
    check(sd_bus_message_append(show.get(), "a{sv}", 0), "options");
    return show;
}

Session::Message Session::call(const Message& message) const {
    sd_bus_message* reply = nullptr;
    check(sd_bus_call(bus(), message.get(), 0, nullptr, &reply), "a call failed");
    return Message(reply);
}

void Session::start(const Message& message, unsigned& pending) const {
    const auto answered = [](sd_bus_message* reply, void* count, sd_bus_error*) {
        // A failed call is never counted, so that waiting for it fails too.
        *static_cast<unsigned*>(count) -= sd_bus_message_is_method_error(reply, nullptr) ? 0 : 1;
        return 0;
    };
    check(sd_bus_call_async(bus(), nullptr, message.get(), answered, &pending, 0), "a call failed");
    ++pending;
}

void Session::run_until(const std::function<bool()>& done) const {
    while (!done()) {
        if (check(sd_bus_process(bus(), nullptr), "the bus failed") == 0 &&
            sd_bus_wait(bus(), 10'000'000) == 0) {
            throw std::runtime_error("the daemon did not answer");
        }
    }
}

std::uint64_t Session::clocks(const std::string& display) const {
    const Message reply = call(message(display, "io.aipled1.Simulator", "GetChips"));
    sd_bus_message* chips = reply.get();
    check(sd_bus_message_enter_container(chips, 'a', "a{sv}"), "chips");
    check(sd_bus_message_enter_container(chips, 'a', "{sv}"), "chip");
    while (true) {
        const char* key = nullptr;
        check(sd_bus_message_enter_container(chips, 'e', "sv"), "entry");
        check(sd_bus_message_read(chips, "s", &key), "key");
        std::uint64_t count = 0;
        if (std::string_view(key) == "clocks") {
            check(sd_bus_message_read(chips, "v", "t", &count), "clocks");
            return count;
        }
        sd_bus_message_skip(chips, "v");
        sd_bus_message_exit_container(chips);
    }
}

Nanos Session::ping_after_rest(const std::string& display) const {
    const Message ping = message(display, "org.freedesktop.DBus.Peer", "Ping");
    usleep(7000);
    const Nanos start = real_clock().now();
    call(ping);
    return real_clock().now() - start;
}

std::vector<Nanos> delays_to_edges(const std::filesystem::path& file, std::vector<Nanos> moments) {
    std::ifstream trace(file);
    std::vector<Nanos> edges;
    std::int64_t start = 0;
    for (std::string word; trace >> word;) {
        if (word == "CLOCK_MONOTONIC") {
            trace >> start;
        } else if (word[0] == '#') {
            edges.emplace_back(start + std::stoll(word.substr(1)));
        }
    }
    for (Nanos& moment : moments) {
        moment = *std::lower_bound(edges.begin(), edges.end() - 1, moment) - moment;
    }
    return moments;
}

}  // namespace aipled::bench
