#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

#include "client/bus/keys.hpp"
#include "client/live/outbox.hpp"
#include "client/mqtt/broker.hpp"
#include "client/mqtt/command.hpp"

namespace aipled::client::mqtt {

/// Stands between Home Assistant's entities and the verbs.
class HomeAssistant {
public:
    HomeAssistant(EventLoop& loop, const Settings& settings, Session& session, Outbox& outbox,
                  Broker& broker)
        : loop_(loop), settings_(settings), session_(session), outbox_(outbox), broker_(broker) {}

    /// With "+" for `display`, the filter for all of this board's.
    std::string discovery_topic(const std::string& display) const;
    /// Notes what the broker has kept on such a topic.
    void recall_discovery(const std::string& display, const std::string& payload);
    /// Shows the text that the broker has kept as the entity's state, unless a newer one is known.
    void recall_text(const std::string& display, const std::string& payload,
                     const Outbox::Outcome& outcome);

    void announce(const DisplayInfo& display);
    void withdraw(const std::string& display);
    void publish_states(const DisplayInfo& display);
    void publish_key(const KeyEvent& event);
    void on_layer_change(const Signal& signal);

    /// Throws as `read_command` does.
    void obey(const Topic& topic, const std::string& payload, const Outbox::Outcome& outcome);

    /// After the state of a display's text has changed.
    std::function<void(const std::string& display)> on_text;

private:
    struct Entities {
        std::string discovery;
        std::optional<std::string> text;
        /// The last brightness above 0.
        std::uint32_t lit = 100;
        std::set<std::int64_t> long_keys;
        std::optional<Timer> fade_end;
    };

    void show_text(const std::string& display, const std::string& text,
                   const Outbox::Outcome& outcome);
    void switch_light(const std::string& display, const LightCommand& command,
                      const Outbox::Outcome& outcome);
    void end_fade(const std::string& display, const Outbox::Outcome& outcome);

    EventLoop& loop_;
    const Settings& settings_;
    Session& session_;
    Outbox& outbox_;
    Broker& broker_;
    std::map<std::string, Entities> displays_;
};

}  // namespace aipled::client::mqtt
