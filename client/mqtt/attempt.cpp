#include "client/mqtt/attempt.hpp"

#include <fmt/core.h>
#include <mqtt_protocol.h>
#include <poll.h>
#include <sys/eventfd.h>

#include <cerrno>
#include <chrono>
#include <string_view>
#include <utility>

#include "client/errors.hpp"
#include "client/values.hpp"

namespace aipled::client::mqtt {
namespace {

constexpr int keep_alive_seconds = 30;
constexpr std::chrono::seconds answer_patience{20};
// A broker drops a larger packet in silence. So this is well above the largest payload that is
// obeyed, and whoever sends a photograph still gets an error.
constexpr std::uint32_t max_packet_bytes = 8 * 1024 * 1024;

void free_properties(mosquitto_property* properties) {
    mosquitto_property_free_all(&properties);
}

const char* or_null(const std::filesystem::path& file) {
    return file.empty() ? nullptr : file.c_str();
}

std::string refusal(int answer) {
    if (answer == MQTT_RC_NOT_AUTHORIZED || answer == MQTT_RC_BAD_USERNAME_OR_PASSWORD) {
        return "it refuses the login; check username and password-file";
    }
    if (answer == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION) {
        return "it does not speak MQTT 5; use one that does, such as Mosquitto 1.6 or later";
    }
    return fmt::format("it answers \"{}\"; its log may say why", mosquitto_reason_string(answer));
}

}  // namespace

Attempt::Attempt(Settings settings)
    : settings_(std::move(settings)), done_(eventfd(0, EFD_CLOEXEC)) {
    aipled::check(done_ ? 0 : -errno, "cannot make an eventfd");
}

void Attempt::run() noexcept {
    try {
        Client fresh{mosquitto_new(("aipled-" + settings_.name).c_str(), true, this)};
        check(fresh ? MOSQ_ERR_SUCCESS : MOSQ_ERR_ERRNO);
        set_up(fresh.get());
        mosquitto_property* list = nullptr;
        check(mosquitto_property_add_int32(&list, MQTT_PROP_MAXIMUM_PACKET_SIZE, max_packet_bytes));
        const Handle<mosquitto_property, free_properties> properties{list};
        check(mosquitto_connect_bind_v5(fresh.get(), settings_.host.c_str(), settings_.port,
                                        keep_alive_seconds, nullptr, list));
        await_answer(fresh.get());
        mosquitto_log_callback_set(fresh.get(), nullptr);
        mosquitto_connect_callback_set(fresh.get(), nullptr);
        client = std::move(fresh);
    } catch (const std::exception& error) {
        trouble = error.what();
    }
    is_over_ = true;
    eventfd_write(done(), 1);
}

void Attempt::set_up(mosquitto* fresh) {
    mosquitto_log_callback_set(fresh, [](mosquitto*, void* self, int level, const char* text) {
        std::string& first = static_cast<Attempt*>(self)->first_error_;
        if (level == MOSQ_LOG_ERR && first.empty()) {
            // What comes before an error's last colon is OpenSSL's numbers.
            const std::string_view whole = text;
            first = trimmed(whole.substr(whole.rfind(':') + 1), " .");
        }
    });
    mosquitto_connect_callback_set(fresh, [](mosquitto*, void* self, int answer) {
        static_cast<Attempt*>(self)->answer_ = answer;
    });
    check(mosquitto_int_option(fresh, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5));
    check(mosquitto_int_option(fresh, MOSQ_OPT_TCP_NODELAY, 1));
    constexpr std::string_view will = "offline";
    check(mosquitto_will_set(fresh, settings_.topic("status").c_str(), will.size(), will.data(), 1,
                             true));
    const std::string password = open_secrets(settings_);
    if (!settings_.username.empty()) {
        check(mosquitto_username_pw_set(fresh, settings_.username.c_str(),
                                        password.empty() ? nullptr : password.c_str()));
    }
    if (settings_.uses_tls) {
        // The library checks the host's name unless it is told not to. It takes a client's
        // certificate only along with a file or folder of authorities.
        const bool trusts_system = settings_.ca_file.empty();
        const auto no_passphrase = [](char*, int, int, void*) { return 0; };
        check(mosquitto_int_option(fresh, MOSQ_OPT_TLS_USE_OS_CERTS, trusts_system ? 1 : 0));
        check(mosquitto_tls_set(
            fresh, or_null(settings_.ca_file), trusts_system ? "/etc/ssl/certs" : nullptr,
            or_null(settings_.cert_file), or_null(settings_.key_file), no_passphrase));
    }
}

void Attempt::await_answer(mosquitto* fresh) {
    const auto deadline = std::chrono::steady_clock::now() + answer_patience;
    // Version 2.0.11 tries a TLS handshake for ever on a socket that was reset. What came before
    // the end is read within a few turns.
    for (unsigned turns_since_end = 0; turns_since_end < 16;) {
        const int result = mosquitto_loop(fresh, 1000, 1);
        if (answer_ > 0) {
            throw Failure{refusal(answer_)};
        }
        // From version 2.0.12 on, this is all that the library makes of an older broker's refusal.
        if (result == MOSQ_ERR_MALFORMED_PACKET) {
            throw Failure{refusal(MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION)};
        }
        check(result);
        if (answer_ == 0) {
            return;
        }
        if (std::chrono::steady_clock::now() > deadline) {
            throw Failure{"it does not answer; check that it runs, and the port"};
        }
        pollfd end{.fd = mosquitto_socket(fresh), .events = POLLRDHUP};
        turns_since_end += poll(&end, 1, 0) > 0 ? 1 : 0;
    }
    check(MOSQ_ERR_CONN_LOST);
}

void Attempt::check(int result) const {
    const int error = errno;
    if (result == MOSQ_ERR_SUCCESS) {
        return;
    }
    if (result == MOSQ_ERR_EAI) {
        throw Failure{"its name is not found; check broker, and the network"};
    }
    if (settings_.uses_tls && !first_error_.empty()) {
        throw Failure{fmt::format(
            "TLS failed ({}); check the clock, cert-file and key-file, and that the broker's "
            "certificate is for {} and signed by {}",
            first_error_, settings_.host,
            settings_.ca_file.empty() ? "one of the system's authorities" : "ca-file")};
    }
    const std::string cause = result == MOSQ_ERR_ERRNO ? std::generic_category().message(error)
                                                       : mosquitto_strerror(result);
    throw Failure{fmt::format("{}; check that it runs, and that this is its port {} TLS",
                              trimmed(cause, "."), settings_.uses_tls ? "for" : "without")};
}

}  // namespace aipled::client::mqtt
