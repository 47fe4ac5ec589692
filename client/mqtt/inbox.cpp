#include "client/mqtt/inbox.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "client/mqtt/formats.hpp"
#include "client/mqtt/status.hpp"
#include "text/printable.hpp"

namespace aipled::client::mqtt {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t max_deferred = 256;
constexpr std::size_t max_deferred_bytes = 4 * max_payload_bytes;
constexpr Nanos error_interval = 100ms;
constexpr unsigned error_burst = 100;

}  // namespace

Inbox::Inbox(EventLoop& loop, const Settings& settings, Session& session, Outbox& outbox,
             Broker& broker, HomeAssistant& home_assistant)
    : settings_(settings),
      session_(session),
      outbox_(outbox),
      broker_(broker),
      home_assistant_(home_assistant),
      error_log_(loop, 6, 30s, [this] { log(last_error_); }) {}

void Inbox::take(const Publication& publication) {
    try {
        const Topic topic = read_topic(publication.topic);
        const bool is_own = topic.name == settings_.name;
        const bool is_old_text = settings_.home_assistant && is_own && publication.is_retained &&
                                 topic.rest == "ha/text";
        if (topic.is_output() && !is_old_text) {
            return;
        }
        if (known_.contains(topic.display)) {
            if (is_old_text) {
                home_assistant_.recall_text(topic.display, publication.payload,
                                            outcome_of(publication.topic));
            } else if (is_own || !session_.is_up() || session_.find(topic.display) != nullptr) {
                obey(topic, publication);
            }
            return;
        }
        if (publication.is_retained || publication.payload.empty() || !session_.is_up()) {
            defer(publication);
        }
        // The boards of a group need not all have the same displays.
        if (is_own && !is_old_text) {
            if (!session_.is_up()) {
                throw Failure{session_.trouble()};
            }
            find_display(session_.displays(), topic.display);
        }
    } catch (const std::runtime_error& error) {
        if (!publication.payload.empty()) {
            report(publication.topic, error.what());
        }
    }
}

void Inbox::obey(const Topic& topic, const Publication& publication) {
    if (topic.is_for_home_assistant()) {
        if (!settings_.home_assistant) {
            throw Failure{"this board has home-assistant = false"};
        }
        if (!publication.is_retained) {
            home_assistant_.obey(topic, publication.payload, outcome_of(publication.topic));
        }
        return;
    }
    const std::string key = topic.name + '/' + topic.display + '/' + topic.rest;
    if (publication.payload.empty()) {
        heard_.erase(key);
        return;
    }
    Action action = read_command(topic.rest, publication.payload);
    const std::size_t hash = std::hash<std::string>{}(publication.payload);
    const bool is_news = std::exchange(heard_[key], hash) != hash;
    if (publication.is_retained) {
        const std::string subject = subject_of(action);
        if (subject.empty() || (action.options && action.options->contains("ttl"))) {
            return;
        }
        if (topic.name == settings_.name) {
            own_subjects_.insert(topic.display + '/' + subject);
        } else if (own_subjects_.contains(topic.display + '/' + subject)) {
            return;
        }
        // Obeyed again at each connection, it would undo what has been done since.
        if (!is_news) {
            return;
        }
    }
    outbox_.post(topic.display, std::move(action), outcome_of(publication.topic));
}

void Inbox::defer(const Publication& publication) {
    std::erase_if(deferred_,
                  [&](const Publication& old) { return old.topic == publication.topic; });
    if (publication.payload.empty() || publication.payload.size() > max_payload_bytes) {
        return;
    }
    deferred_.push_back(publication);
    const auto add_size = [](std::size_t sum, const Publication& kept) {
        return sum + kept.payload.size();
    };
    while (deferred_.size() > max_deferred ||
           std::accumulate(deferred_.begin(), deferred_.end(), std::size_t{0}, add_size) >
               max_deferred_bytes) {
        deferred_.pop_front();
    }
}

void Inbox::on_displays() {
    for (const DisplayInfo& display : session_.displays()) {
        known_.insert(display.name);
    }
    for (Publication& publication : std::exchange(deferred_, {})) {
        if (known_.contains(read_topic(publication.topic).display)) {
            // It is as late as one, so if it is an event, its time has gone.
            publication.is_retained = true;
            take(publication);
        } else {
            deferred_.push_back(std::move(publication));
        }
    }
}

Outbox::Outcome Inbox::outcome_of(const std::string& topic) {
    return [this, topic](const std::string& error) {
        if (!error.empty()) {
            report(topic, error);
        }
    };
}

void Inbox::report(const std::string& topic, const std::string& cause) {
    const Nanos now = real_clock().now();
    if (errors_paid_at_ - now >= error_burst * error_interval) {
        ++skipped_errors_;
        return;
    }
    errors_paid_at_ = std::max(errors_paid_at_, now) + error_interval;
    broker_.publish(settings_.topic("error"),
                    error_json(topic.substr(0, 1024), cause, std::exchange(skipped_errors_, 0)));
    last_error_ = in_quotes(topic) + ": " + cause;
    error_log_.request();
}

}  // namespace aipled::client::mqtt
