#include "client/live/session.hpp"

#include <algorithm>
#include <utility>

#include "text/letter_case.hpp"

namespace aipled::client {
namespace {

using namespace std::chrono_literals;

// A reload sends two signals for each display.
constexpr Nanos settling_time = 5ms;
constexpr Nanos retry_period = 2s;

}  // namespace

Session::Session(EventLoop& loop, BusAddress address)
    : bus_(std::move(address)), refresh_timer_(loop, [this] { refresh(); }) {
    bus_.attach(loop, [this](const Signal& signal) { hear(signal); });
    bus_.subscribe(objects_interface, "InterfacesAdded");
    bus_.subscribe(objects_interface, "InterfacesRemoved");
    bus_.subscribe(properties_interface, "PropertiesChanged");
    refresh();
}

const DisplayInfo* Session::find(const std::string& name) const {
    const auto found = std::find_if(
        displays_.begin(), displays_.end(),
        [own = display_named(name)](const DisplayInfo& display) { return display.name == own; });
    return found == displays_.end() ? nullptr : &*found;
}

void Session::refresh() {
    refresh_timer_.set(std::nullopt);
    refreshing_ = bus_.call_later(bus_.method(manager_path, objects_interface, "GetManagedObjects"),
                                  patience, [this](const Value& reply, const BusError* error) {
                                      if (error == nullptr) {
                                          take_displays(reply);
                                      } else {
                                          lose(error->what());
                                      }
                                  });
}

void Session::lose(const std::string& trouble) {
    // A daemon that only hung sends no signal when it wakes.
    refresh_timer_.set_after(retry_period);
    displays_.clear();
    const bool is_news = std::exchange(is_up_, false) || trouble != trouble_;
    trouble_ = trouble;
    if (is_news) {
        on_displays({});
    }
}

void Session::hear(const Signal& signal) {
    if (signal.member == "NameOwnerChanged") {
        if (!signal.arguments.item(1).text.empty()) {
            refreshing_.reset();
            lose("the daemon has stopped");
        }
        if (!signal.arguments.item(2).text.empty()) {
            refresh();
        }
    } else if (signal.member.starts_with("Interfaces")) {
        added_.insert(display_at(signal.arguments.item(0).text));
        refresh_timer_.set_after(settling_time);
    } else if (signal.member == "PropertiesChanged") {
        take_properties(signal);
    } else {
        on_signal(signal);
    }
}

void Session::take_displays(const Value& reply) {
    const std::set<std::string> added = std::exchange(added_, {});
    std::vector<DisplayInfo> displays = displays_in(reply);
    std::set<std::string> fresh;
    for (const DisplayInfo& display : displays) {
        if (find(display.name) == nullptr || added.contains(display.name)) {
            fresh.insert(display.name);
        }
    }
    const bool is_news = !is_up_ || !fresh.empty() || displays.size() != displays_.size();
    displays_ = std::move(displays);
    is_up_ = true;
    trouble_.clear();
    if (is_news) {
        on_displays(fresh);
    }
}

void Session::take_properties(const Signal& signal) {
    const Value& changed = signal.arguments.item(1);
    for (DisplayInfo& display : displays_) {
        if (display.path != signal.path) {
            continue;
        }
        if (changed.has("Brightness")) {
            display.brightness = static_cast<unsigned>(changed["Brightness"].integer);
        }
        if (changed.has("Power")) {
            display.power = changed["Power"].integer != 0;
        }
        if (changed.has("Health")) {
            display.health = changed["Health"].text;
            display.health_detail = changed["HealthDetail"].text;
        }
        on_properties(display);
    }
}

}  // namespace aipled::client
