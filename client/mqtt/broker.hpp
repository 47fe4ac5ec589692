#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <random>
#include <string>
#include <thread>
#include <vector>

#include "client/mqtt/attempt.hpp"
#include "system/event_loop.hpp"

namespace aipled::client::mqtt {

struct Publication {
    std::string topic;
    std::string payload;
    /// Whether it was kept from before the subscription.
    bool is_retained = false;
};

struct SubscriptionOptions {
    bool hears_itself = false;
    /// The broker's refusal of it is no objection.
    bool is_optional = false;
};

/// The connection to the broker, which is made again whenever it ends. Nothing here waits for the
/// network. Each connection starts with no subscription, and with nothing sent.
class Broker {
public:
    Broker(EventLoop& loop, const Settings& settings);
    /// Has the broker publish the will. A name lookup that is under way is left to its thread.
    ~Broker();

    bool is_up() const { return client_ != nullptr; }
    bool is_connecting() const { return attempt_ && !attempt_->is_over(); }
    /// Why it is not up, as "CAUSE; ADVICE".
    const std::string& trouble() const { return trouble_; }
    /// The first thing that it has refused on this connection, if any, in the same form.
    const std::string& objection() const { return objection_; }

    void subscribe(const std::string& filter, SubscriptionOptions options = {});
    /// An event, which is lost if the broker is away or does not keep up.
    void publish(const std::string& topic, const std::string& payload);
    /// A state, which is sent if it has changed, and merged while the broker does not keep up. An
    /// empty one deletes the topic.
    void retain(const std::string& topic, const std::string& payload);
    /// Lets `retain` send each state once more.
    void forget_sent() { sent_.clear(); }

    /// After a connection has begun or ended, or an attempt has failed.
    std::function<void()> on_change;
    std::function<void()> on_objection;
    std::function<void(Publication)> on_publication;

private:
    class SocketWatch : public EventSource {
    public:
        SocketWatch(EventLoop& loop, int socket, Action action);
        /// Epoll's events, or 0 for none.
        void await(std::uint32_t events);
    };

    void start_attempt();
    void end_attempt();
    void exchange();
    void keep_alive();
    bool is_congested() const { return mosquitto_want_write(client_.get()); }
    void send(const std::string& topic, const std::string& payload, bool is_retained);
    void watch_socket();
    void object(std::string objection);
    bool survives(int result);
    void retry(const std::string& trouble);

    EventLoop& loop_;
    const Settings& settings_;
    std::string trouble_;
    std::string objection_;
    std::shared_ptr<Attempt> attempt_;
    std::thread thread_;
    std::optional<InputWatch> attempt_watch_;
    Client client_;
    std::optional<SocketWatch> socket_watch_;
    std::vector<Publication> arrived_;
    /// The subscriptions that are needed and those that were refused, by their packets' numbers.
    std::map<int, std::string> needed_;
    std::vector<int> refused_;
    std::map<std::string, std::string> sent_;
    std::map<std::string, std::string> unsent_;
    Nanos connected_at_{};
    Nanos longest_delay_;
    std::minstd_rand random_{std::random_device{}()};
    Timer attempt_timer_;
    Timer keep_alive_timer_;
};

}  // namespace aipled::client::mqtt
