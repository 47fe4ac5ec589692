#include "client/mqtt/broker.hpp"

#include <fmt/core.h>
#include <mqtt_protocol.h>
#include <sys/eventfd.h>

#include <algorithm>
#include <utility>

namespace aipled::client::mqtt {
namespace {

using namespace std::chrono_literals;

constexpr Nanos first_delay = 1s;
constexpr Nanos last_delay = 60s;
constexpr Nanos keep_alive_period = 5s;

}  // namespace

Broker::SocketWatch::SocketWatch(EventLoop& loop, int socket, Action action)
    : EventSource(loop, std::move(action)) {
    sd_event_source* source = nullptr;
    check(sd_event_add_io(loop.get(), &source, socket, EPOLLIN, fire<int, std::uint32_t>,
                          static_cast<EventSource*>(this)),
          "cannot watch a socket");
    source_.reset(source);
}

void Broker::SocketWatch::await(std::uint32_t events) {
    if (events == 0) {
        sd_event_source_set_enabled(source_.get(), SD_EVENT_OFF);
    } else {
        sd_event_source_set_io_events(source_.get(), events);
    }
}

Broker::Broker(EventLoop& loop, const Settings& settings)
    : loop_(loop),
      settings_(settings),
      trouble_(fmt::format("the broker {} has not answered yet", settings.address())),
      longest_delay_(first_delay),
      attempt_timer_(loop, [this] { start_attempt(); }),
      keep_alive_timer_(loop, [this] { keep_alive(); }) {
    attempt_timer_.set_after({});
}

Broker::~Broker() {
    if (is_up()) {
        mosquitto_disconnect_v5(client_.get(), MQTT_RC_DISCONNECT_WITH_WILL_MSG, nullptr);
    }
    if (is_connecting() && thread_.joinable()) {
        thread_.detach();
    } else if (thread_.joinable()) {
        thread_.join();
    }
}

void Broker::start_attempt() {
    try {
        attempt_watch_.reset();
        attempt_ = std::make_shared<Attempt>(settings_);
        attempt_watch_.emplace(loop_, attempt_->done(), [this] { end_attempt(); });
        thread_ = std::thread{[attempt = attempt_] { attempt->run(); }};
    } catch (const std::system_error& error) {
        retry(fmt::format("cannot try to connect: {}", error.what()));
    }
}

void Broker::end_attempt() {
    eventfd_t count = 0;
    eventfd_read(attempt_->done(), &count);
    thread_.join();
    if (!attempt_->client) {
        retry(fmt::format("cannot connect to {}: {}", settings_.address(), attempt_->trouble));
        return;
    }
    client_ = std::move(attempt_->client);
    // Only noted here, so that nobody calls the library from within itself.
    mosquitto_user_data_set(client_.get(), this);
    mosquitto_message_callback_set(
        client_.get(), [](mosquitto*, void* self, const mosquitto_message* message) {
            const auto* bytes = static_cast<const char*>(message->payload);
            static_cast<Broker*>(self)->arrived_.push_back(
                {message->topic, {bytes, bytes + message->payloadlen}, message->retain});
        });
    mosquitto_subscribe_callback_set(
        client_.get(), [](mosquitto*, void* self, int packet, int filters, const int* answers) {
            if (filters > 0 && answers[0] >= MQTT_RC_UNSPECIFIED) {
                static_cast<Broker*>(self)->refused_.push_back(packet);
            }
        });
    socket_watch_.emplace(loop_, mosquitto_socket(client_.get()), [this] { exchange(); });
    connected_at_ = real_clock().now();
    keep_alive_timer_.set_after(keep_alive_period);
    trouble_.clear();
    on_change();
}

void Broker::exchange() {
    const int result = mosquitto_loop_read(client_.get(), 1);
    for (Publication& publication : std::exchange(arrived_, {})) {
        loop_.guard([&] { on_publication(std::move(publication)); });
    }
    for (const int packet : std::exchange(refused_, {})) {
        if (needed_.contains(packet)) {
            object(fmt::format("the broker refuses a subscription to {}; let this user read there",
                               needed_[packet]));
        }
    }
    if (!survives(result) ||
        (is_congested() && !survives(mosquitto_loop_write(client_.get(), 1)))) {
        return;
    }
    while (!unsent_.empty() && !is_congested()) {
        const auto state = unsent_.extract(unsent_.begin());
        send(state.key(), state.mapped(), true);
    }
    watch_socket();
}

void Broker::keep_alive() {
    if (survives(mosquitto_loop_misc(client_.get()))) {
        keep_alive_timer_.set_after(keep_alive_period);
        watch_socket();
    }
}

void Broker::subscribe(const std::string& filter, SubscriptionOptions options) {
    int packet = 0;
    // With a clean session, a higher QoS would save no message.
    mosquitto_subscribe_v5(client_.get(), &packet, filter.c_str(), 0,
                           options.hears_itself ? 0 : MQTT_SUB_OPT_NO_LOCAL, nullptr);
    if (!options.is_optional) {
        needed_[packet] = filter;
    }
    watch_socket();
}

void Broker::publish(const std::string& topic, const std::string& payload) {
    if (is_up() && !is_congested()) {
        send(topic, payload, false);
    }
}

void Broker::retain(const std::string& topic, const std::string& payload) {
    if (!is_up() || (sent_.contains(topic) && sent_[topic] == payload)) {
        return;
    }
    if (payload.empty()) {
        sent_.erase(topic);
    } else {
        sent_[topic] = payload;
    }
    if (is_congested() || !unsent_.empty()) {
        unsent_[topic] = payload;
    } else {
        send(topic, payload, true);
    }
}

void Broker::send(const std::string& topic, const std::string& payload, bool is_retained) {
    // A broken socket shows at the next read.
    if (mosquitto_publish(client_.get(), nullptr, topic.c_str(), static_cast<int>(payload.size()),
                          payload.data(), 0, is_retained) == MOSQ_ERR_OVERSIZE_PACKET) {
        object(fmt::format(
            "the broker takes no message as large as the {} bytes on {}; raise its max_packet_size",
            payload.size(), topic));
    }
    watch_socket();
}

void Broker::watch_socket() {
    socket_watch_->await(is_congested() || !unsent_.empty() ? EPOLLIN | EPOLLOUT : EPOLLIN);
}

void Broker::object(std::string objection) {
    if (objection_.empty()) {
        objection_ = std::move(objection);
        on_objection();
    }
}

bool Broker::survives(int result) {
    // The broker's DISCONNECT closes the socket and counts as a success.
    if (result == MOSQ_ERR_SUCCESS && mosquitto_socket(client_.get()) >= 0) {
        return true;
    }
    socket_watch_->await(0);
    keep_alive_timer_.set(std::nullopt);
    client_.reset();
    sent_.clear();
    unsent_.clear();
    needed_.clear();
    objection_.clear();
    // Two boards of one name take the connection from each other, and must slow down too.
    if (real_clock().now() - connected_at_ > 2 * last_delay) {
        longest_delay_ = first_delay;
    }
    retry(
        fmt::format("the broker {} has {}; it is tried again", settings_.address(),
                    result == MOSQ_ERR_KEEPALIVE ? "stopped answering" : "closed the connection"));
    return false;
}

void Broker::retry(const std::string& trouble) {
    // At random, so that a fleet does not come back all at once.
    attempt_timer_.set_after(Nanos{std::uniform_int_distribution<Nanos::rep>{
        longest_delay_.count() / 4, longest_delay_.count()}(random_)});
    longest_delay_ = std::min(2 * longest_delay_, last_delay);
    trouble_ = trouble;
    on_change();
}

}  // namespace aipled::client::mqtt
