#include "daemon/bus/display_object.hpp"

#include "text/printable.hpp"

namespace aipled {
namespace {

const char* name_of(KeyEvent::Type type) {
    constexpr std::array names{"press", "release", "repeat", "long", "double"};
    return names.at(static_cast<std::size_t>(type));
}

const char* name_of(LayerChange::Type type) {
    constexpr std::array names{"shown", "finished", "expired", "removed"};
    return names.at(static_cast<std::size_t>(type));
}

}  // namespace

DisplayObject::DisplayObject(EventLoop& loop, Bus& bus, const WallClock& clock,
                             const DisplayConfig& config, std::shared_ptr<Fonts> fonts)
    : bus_(bus),
      path_(display_path(config.name)),
      link_(loop, config.name),
      display_(loop, clock, link_, config, std::move(fonts)),
      reply_timer_(loop, [this] { send_due_replies(); }) {
    link_.on_health_change = display_.on_failure_change = [this] {
        sd_bus_emit_properties_changed(bus_.get(), path_.c_str(), display_interface, "Health",
                                       "HealthDetail", nullptr);
        on_health_change();
    };
    display_.on_property_change = [this](const char* property) {
        sd_bus_emit_properties_changed(bus_.get(), path_.c_str(), display_interface, property,
                                       nullptr);
    };
    display_.on_layer_change = [this](const LayerChange& change) {
        if (change.is_timer && change.type == LayerChange::Type::finished) {
            sd_bus_emit_signal(bus_.get(), path_.c_str(), display_interface, "TimerEnded", "ss",
                               change.layer.c_str(), change.owner.c_str());
        }
        sd_bus_emit_signal(bus_.get(), path_.c_str(), display_interface, "LayerChanged", "sss",
                           change.layer.c_str(), name_of(change.type), change.owner.c_str());
    };
    make_keypad();
}

void DisplayObject::reconfigure(const DisplayConfig& config, std::shared_ptr<Fonts> fonts) {
    const DisplayConfig& old = display_.config();
    if (config.tiles != old.tiles) {
        // The old chips may not be among the new.
        display_.let_go();
    }
    if (config.tiles != old.tiles || config.layout.surface() != old.layout.surface() ||
        config.keypad.has_value() != old.keypad.has_value()) {
        withdraw();
    }
    const bool same_keys = config.keypad == old.keypad;
    display_.reconfigure(config, std::move(fonts));
    if (!same_keys) {
        make_keypad();
        if (!slots_.empty()) {
            sd_bus_emit_properties_changed(bus_.get(), path_.c_str(), keypad_interface, "Names",
                                           nullptr);
        }
    }
}

void DisplayObject::attach(Group& group, std::size_t place) {
    if (keypad_ && !group.is_open()) {
        keypad_->release();
    }
    link_.attach(group, place, display_.config().origin);
    display_.render();
}

void DisplayObject::publish(bool simulated) {
    if (!slots_.empty()) {
        return;
    }
    const auto add = [&](const Interface& interface) {
        slots_.push_back(bus_.add_interface(path_, interface.name, interface.members, this));
    };
    add(display_members);
    if (keypad_) {
        add(keypad_members);
    }
    if (simulated) {
        add(simulator_members);
    }
    sd_bus_emit_object_added(bus_.get(), path_.c_str());
}

void DisplayObject::withdraw() {
    if (!slots_.empty()) {
        sd_bus_emit_object_removed(bus_.get(), path_.c_str());
        slots_.clear();
    }
}

void DisplayObject::poll() {
    link_.poll();
    if (!keypad_) {
        return;
    }
    while (const auto event = link_.channel().keys.pop()) {
        keypad_->deliver(*event);
    }
    if (!link_.group().is_open()) {
        keypad_->release();
    }
}

Health DisplayObject::health() const {
    if (display_.failure().empty() || link_.health().state == Health::State::absent) {
        return link_.health();
    }
    return {Health::State::degraded, "the picture cannot be drawn (" +
                                         printable(display_.failure()) +
                                         "); the daemon keeps trying, and may be short of memory"};
}

Keypad& DisplayObject::keypad() {
    if (!keypad_) {
        throw Refusal(Refusal::Cause::invalid_argument,
                      "display \"" + display_.config().name +
                          "\" has no keys; on a chip that reads them, such as the AiP1651, set "
                          "scan-keys = true");
    }
    if (!keypad_->config().scan) {
        throw Refusal(Refusal::Cause::invalid_argument,
                      "display \"" + display_.config().name +
                          "\" has scan-keys = false; remove that from the config to use its keys");
    }
    return *keypad_;
}

void DisplayObject::make_keypad() {
    keypad_.reset();
    const DisplayConfig& config = display_.config();
    if (!config.keypad) {
        return;
    }
    keypad_.emplace(
        config.name, *config.keypad, [this](const KeyEvent& event, const std::string& name) {
            const std::uint64_t usec = event.time / std::chrono::microseconds(1);
            sd_bus_emit_signal(bus_.get(), path_.c_str(), keypad_interface, "Key", "usst",
                               event.key, name.c_str(), name_of(event.type), usec);
        });
}

void DisplayObject::reply_at(Nanos moment, const Call& call) {
    timed_replies_.emplace(moment, LateReply(call));
    send_due_replies();
}

void DisplayObject::send_due_replies() {
    for (; !timed_replies_.empty(); timed_replies_.erase(timed_replies_.begin())) {
        const auto& [moment, late] = *timed_replies_.begin();
        if (moment > real_clock().now()) {
            reply_timer_.set(moment);
            return;
        }
        late.succeed();
    }
}

}  // namespace aipled
