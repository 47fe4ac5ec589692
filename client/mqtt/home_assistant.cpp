#include "client/mqtt/home_assistant.hpp"

#include <fmt/core.h>

#include <utility>

#include "client/mqtt/formats.hpp"

namespace aipled::client::mqtt {
namespace {

const std::string text_layer = "home-assistant";

}  // namespace

std::string HomeAssistant::discovery_topic(const std::string& display) const {
    return fmt::format("{}/device/{}/{}/config", settings_.discovery_prefix, settings_.name,
                       display);
}

void HomeAssistant::recall_discovery(const std::string& display, const std::string& payload) {
    displays_[display].discovery = payload.substr(0, max_payload_bytes);
}

void HomeAssistant::recall_text(const std::string& display, const std::string& payload,
                                const Outbox::Outcome& outcome) {
    if (const std::string text = text_in(payload); !text.empty() && !displays_[display].text) {
        displays_[display].text = text;
        show_text(display, text, outcome);
    }
}

void HomeAssistant::announce(const DisplayInfo& display) {
    std::string& last = displays_[display.name].discovery;
    const std::string now = discovery_json(settings_, display);
    if (const std::string removal = removal_json(last, now); !removal.empty()) {
        broker_.retain(discovery_topic(display.name), removal);
    }
    broker_.retain(discovery_topic(display.name), now);
    last = now;
}

void HomeAssistant::withdraw(const std::string& display) {
    // The device goes first, or its entities would try to read empty states.
    if (!std::exchange(displays_[display].discovery, "").empty()) {
        broker_.retain(discovery_topic(display), "");
        broker_.retain(settings_.topic(display + "/ha/light"), "");
        broker_.retain(settings_.topic(display + "/ha/text"), "");
    }
}

void HomeAssistant::publish_states(const DisplayInfo& display) {
    Entities& entities = displays_[display.name];
    if (display.brightness > 0) {
        entities.lit = display.brightness;
    }
    broker_.retain(settings_.topic(display.name + "/ha/light"), light_json(display));
    broker_.retain(settings_.topic(display.name + "/ha/text"),
                   text_json(entities.text.value_or("")));
}

void HomeAssistant::publish_key(const KeyEvent& event) {
    std::set<std::int64_t>& long_keys = displays_[event.display].long_keys;
    std::string type;
    if (event.event == "press") {
        long_keys.erase(event.key);
        type = "press_start";
    } else if (event.event == "long") {
        long_keys.insert(event.key);
        type = "long_press_start";
    } else if (event.event == "release") {
        type = long_keys.contains(event.key) ? "long_press_end" : "press_end";
    } else if (event.event == "double") {
        type = "multi_press_end";
    } else {
        return;
    }
    broker_.publish(settings_.topic(fmt::format("{}/ha/key/{}", event.display, event.key)),
                    event_json(type));
}

void HomeAssistant::on_layer_change(const Signal& signal) {
    if (signal.arguments.item(0).text == "mqtt-" + text_layer &&
        signal.arguments.item(1).text == "removed") {
        displays_[display_at(signal.path)].text = "";
        on_text(display_at(signal.path));
    }
}

void HomeAssistant::obey(const Topic& topic, const std::string& payload,
                         const Outbox::Outcome& outcome) {
    if (topic.rest == "ha/text/set") {
        show_text(topic.display, payload, outcome);
    } else if (payload.empty()) {
        return;
    } else if (topic.rest == "ha/notify/set") {
        outbox_.post(topic.display, read_command("notify", payload), outcome);
    } else if (topic.rest == "ha/light/set") {
        switch_light(topic.display, read_light(payload), outcome);
    } else {
        throw UsageError{
            "Home Assistant's commands are ha/light/set, ha/text/set and ha/notify/set"};
    }
}

void HomeAssistant::show_text(const std::string& display, const std::string& text,
                              const Outbox::Outcome& outcome) {
    if (text.empty()) {
        // The outbox forgets the layer even if the daemon is away.
        displays_[display].text = "";
        on_text(display);
    }
    outbox_.post(display, text_or_clear(text_layer, text),
                 [this, display, text, outcome](const std::string& error) {
                     if (error.empty()) {
                         displays_[display].text = text;
                         on_text(display);
                     }
                     outcome(error);
                 });
}

void HomeAssistant::switch_light(const std::string& display, const LightCommand& command,
                                 const Outbox::Outcome& outcome) {
    Entities& entities = displays_[display];
    const DisplayInfo* now = session_.find(display);
    const bool is_lit = now != nullptr && now->power && now->brightness > 0;
    const bool fades = command.transition.count() > 0;
    const auto post = [&](Action action) { outbox_.post(display, std::move(action), outcome); };
    if (!command.is_on && fades && is_lit) {
        entities.fade_end.emplace(loop_, [this, display, outcome] { end_fade(display, outcome); });
        // From the reply, which comes after the signal of the new brightness.
        outbox_.post(display, {"FadeBrightness", {std::uint32_t{0}, command.transition}},
                     [&entities, outcome, time = command.transition](const std::string& error) {
                         if (entities.fade_end) {
                             entities.fade_end->set_after(time);
                         }
                         outcome(error);
                     });
    } else if (!command.is_on) {
        post(setting("Power", false));
    } else {
        const bool may_be_fading_out = entities.fade_end.has_value();
        entities.fade_end.reset();
        const bool fades_in = fades && now != nullptr && !now->power;
        if (fades_in) {
            post(setting("Brightness", std::uint32_t{0}));
        }
        if (command.brightness || fades_in || may_be_fading_out ||
            (now != nullptr && now->brightness == 0)) {
            const std::uint32_t percent = command.brightness.value_or(entities.lit);
            post(fades ? Action{"FadeBrightness", {percent, command.transition}}
                       : setting("Brightness", percent));
        }
        post(setting("Power", true));
    }
}

/// Leaves the display as a plain OFF does, so that anyone's "on" lights it again.
void HomeAssistant::end_fade(const std::string& display, const Outbox::Outcome& outcome) {
    const DisplayInfo* now = session_.find(display);
    if (now == nullptr || now->brightness == 0) {
        outbox_.post(display, setting("Power", false), outcome);
        outbox_.post(display, setting("Brightness", displays_[display].lit), outcome);
    }
}

}  // namespace aipled::client::mqtt
