#include "client/mqtt/bridge.hpp"

#include <fmt/core.h>

#include <random>
#include <utility>

#include "client/json.hpp"
#include "client/mqtt/formats.hpp"
#include "client/values.hpp"
#include "config/limits.hpp"

namespace aipled::client::mqtt {
namespace {

using namespace std::chrono_literals;

constexpr Nanos ping_period = 5s;
constexpr Nanos catch_up_patience = 10s;
/// Some times the longest that the other board waits before it takes the connection back.
constexpr Nanos namesake_memory = 3min;

}  // namespace

Bridge::Bridge(EventLoop& loop, const Settings& settings, const BusAddress& address)
    : settings_(settings),
      session_(loop, address),
      outbox_(session_, is_network_layer),
      broker_(loop, settings),
      home_assistant_(loop, settings, session_, outbox_, broker_),
      inbox_(loop, settings, session_, outbox_, broker_, home_assistant_),
      status_(session_.bus()),
      instance_(fmt::format("{:08x}-", std::random_device{}())),
      ping_timer_(loop, [this] { ping_daemon(); }),
      catch_up_timer_(loop, [this] { catch_up(); }),
      namesake_timer_(loop, [this] { show_status(); }),
      announcing_(loop, 3, 10s, [this] {
          broker_.forget_sent();
          publish_all();
      }) {
    broker_.on_change = [this] { on_broker_change(); };
    broker_.on_objection = [this] { show_status(); };
    broker_.on_publication = [this](const Publication& heard) { on_publication(heard); };
    session_.on_displays = [this](const std::set<std::string>& fresh) {
        outbox_.on_displays(fresh);
        inbox_.on_displays();
        publish_all();
        show_status();
    };
    session_.on_properties = [this](const DisplayInfo& display) { publish_states(display); };
    session_.on_signal = [this](const Signal& signal) { on_signal(signal); };
    home_assistant_.on_text = [this](const std::string& name) {
        if (const DisplayInfo* display = session_.find(name)) {
            publish_states(*display);
        }
    };
    session_.bus().subscribe(display_interface, "LayerChanged");
    if (settings.publish_keys) {
        listen_for_keys(session_.bus());
    }
    ping_timer_.set_after(ping_period);
}

void Bridge::on_broker_change() {
    is_caught_up_ = false;
    hears_itself_ = false;
    catch_up_timer_.set(std::nullopt);
    if (!broker_.is_up()) {
        show_status();
        return;
    }
    inbox_.on_connect();
    broker_.subscribe(settings_.topic("#"));
    for (const std::string& group : settings_.groups) {
        broker_.subscribe("aipled/" + group + "/#");
    }
    // Even with home-assistant = false, to withdraw what was announced before.
    broker_.subscribe(home_assistant_.discovery_topic("+"),
                      {.is_optional = !settings_.home_assistant});
    if (settings_.home_assistant) {
        broker_.subscribe(settings_.discovery_prefix + "/status");
    }
    broker_.subscribe(settings_.topic("session"), {.hears_itself = true});
    token_ = instance_ + std::to_string(++connections_);
    broker_.retain(settings_.topic("session"), token_);
    catch_up_timer_.set_after(catch_up_patience);
}

void Bridge::on_publication(const Publication& publication) {
    if (publication.topic == settings_.topic("session")) {
        on_token(publication);
        return;
    }
    if (publication.is_retained) {
        recall(publication);
    }
    if (publication.topic.starts_with("aipled/")) {
        inbox_.take(publication);
    } else if (publication.topic == settings_.discovery_prefix + "/status" &&
               publication.payload == "online" && !publication.is_retained) {
        announcing_.request(std::chrono::milliseconds{std::random_device{}() % 1000});
    }
}

void Bridge::on_token(const Publication& publication) {
    const std::string& token = publication.payload;
    if (token == token_) {
        hears_itself_ = true;
        catch_up();
    } else if (publication.is_retained && !token.starts_with(instance_)) {
        if (!first_token_) {
            first_token_ = token;
        } else if (token != *first_token_) {
            namesake_timer_.set_after(namesake_memory);
        }
    }
}

/// Notes the display of a state or an announcement that the broker has kept.
void Bridge::recall(const Publication& publication) {
    const std::string& topic = publication.topic;
    const std::string folder = topic.substr(0, topic.rfind('/'));
    const std::string display = folder.substr(folder.rfind('/') + 1);
    if (published_.size() >= 4 * config::max_displays) {
        return;
    }
    if (topic == home_assistant_.discovery_topic(display)) {
        published_.insert(display);
        home_assistant_.recall_discovery(display, publication.payload);
    } else if (topic == settings_.topic(display + "/state")) {
        published_.insert(display);
    }
}

void Bridge::on_signal(const Signal& signal) {
    if (signal.member == "LayerChanged") {
        outbox_.on_signal(signal);
        home_assistant_.on_layer_change(signal);
    } else if (signal.member == "Key") {
        const KeyEvent event = key_event_of(signal);
        broker_.publish(settings_.topic(event.display + "/key"),
                        std::string{trimmed(key_json(event))});
        if (settings_.home_assistant) {
            home_assistant_.publish_key(event);
        }
    }
}

void Bridge::catch_up() {
    catch_up_timer_.set(std::nullopt);
    is_caught_up_ = true;
    first_token_ = first_token_.value_or("");
    publish_all();
    show_status();
}

void Bridge::publish_all() {
    if (!is_caught_up_) {
        return;
    }
    // While the daemon is away, its displays are unavailable and not gone.
    if (session_.is_up()) {
        std::set<std::string> gone = std::exchange(published_, {});
        for (const DisplayInfo& display : session_.displays()) {
            gone.erase(display.name);
            published_.insert(display.name);
            if (settings_.home_assistant) {
                home_assistant_.announce(display);
            } else {
                home_assistant_.withdraw(display.name);
            }
            publish_states(display);
        }
        for (const std::string& display : gone) {
            home_assistant_.withdraw(display);
            broker_.retain(settings_.topic(display + "/state"), "");
        }
    }
    broker_.retain(settings_.topic("status"), session_.is_up() ? "online" : "offline");
}

void Bridge::publish_states(const DisplayInfo& display) {
    if (!is_caught_up_) {
        return;
    }
    broker_.retain(settings_.topic(display.name + "/state"), state_json(display));
    if (settings_.home_assistant) {
        home_assistant_.publish_states(display);
    }
}

/// A daemon that hangs keeps its name, and sends no signal.
void Bridge::ping_daemon() {
    ping_timer_.set_after(ping_period);
    if (ping_ || !session_.is_up()) {
        return;
    }
    ping_ = session_.bus().call_later(
        session_.bus().method(manager_path, "org.freedesktop.DBus.Peer", "Ping"), Session::patience,
        [this](const Value& /*reply*/, const BusError* error) {
            ping_.reset();
            if (error != nullptr) {
                session_.lose(error->what());
            }
        });
}

void Bridge::show_status() {
    if (namesake_timer_.is_set()) {
        status_.show({false, fmt::format("another board is called \"{}\" too, and the two take the "
                                         "connection from each other; give each its own name in "
                                         "mqtt.toml",
                                         settings_.name)});
    } else if (!broker_.is_up()) {
        status_.show({false, broker_.trouble()});
    } else if (!session_.is_up()) {
        status_.show({false, session_.trouble()});
    } else if (!broker_.objection().empty()) {
        status_.show({false, broker_.objection()});
    } else if (is_caught_up_ && !hears_itself_) {
        status_.show(
            {false, fmt::format("the broker passes nothing on under {}; let this user read, "
                                "write and retain there",
                                settings_.topic(""))});
    } else if (is_caught_up_) {
        status_.show(
            {true, fmt::format("connected to {} as \"{}\"", settings_.address(), settings_.name)});
    }
}

}  // namespace aipled::client::mqtt
