#include "client/mqtt/settings.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstdlib>
#include <fstream>
#include <string_view>

#include "client/errors.hpp"
#include "client/values.hpp"
#include "config/document.hpp"
#include "config/encoding.hpp"
#include "config/limits.hpp"
#include "text/letter_case.hpp"
#include "text/printable.hpp"

namespace aipled::client::mqtt {
namespace {

namespace fs = std::filesystem;
using config::Mistake;

constexpr std::size_t max_name_bytes = 64;
constexpr std::size_t max_groups = 32;
constexpr std::size_t max_password_bytes = 65535;
constexpr std::string_view secrets_folder = "mqtt-secrets";

/// Up to one byte more than `limit`.
std::string read_file(const fs::path& file, std::string_view what, std::size_t limit) {
    std::error_code error;
    // A FIFO or a device might block.
    if (fs::is_regular_file(file, error)) {
        std::string bytes(limit + 1, '\0');
        std::ifstream stream(file, std::ios::binary);
        stream.read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
        if (stream.is_open() && !stream.bad()) {
            bytes.resize(stream.gcount());
            return bytes;
        }
        error = {errno, std::generic_category()};
    }
    const std::string advice =
        error == std::errc::permission_denied && what != "config"
            ? fmt::format("; the service gets the files that are in /etc/aipled/{}", secrets_folder)
            : "";
    throw Failure{fmt::format("{}: cannot read the {}: {}{}", printable(file.string()), what,
                              error ? error.message() : "it is not a regular file", advice)};
}

bool is_name_letter(char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
           (letter >= '0' && letter <= '9') || letter == '-' || letter == '_';
}

std::string read_name(const config::Value& value) {
    std::string name = value.filled_text();
    if (name.size() > max_name_bytes || !std::all_of(name.begin(), name.end(), is_name_letter)) {
        throw value.must_be(fmt::format("up to {} letters, digits, - and _", max_name_bytes));
    }
    return name;
}

std::string host_name() {
    std::array<char, max_name_bytes + 1> whole{};
    gethostname(whole.data(), whole.size());
    std::string name{whole.data(), std::find(whole.begin(), whole.end() - 1, '\0')};
    name.erase(std::min(name.find('.'), name.size()));
    std::replace_if(
        name.begin(), name.end(), [](char letter) { return !is_name_letter(letter); }, '-');
    return name.empty() ? "localhost" : name;
}

/// No mistake repeats the value, which might hold a password.
void read_broker(const config::Value& value, Settings& settings) {
    const std::string address = lower_case(trimmed(value.content));
    if (address.find('@') != std::string::npos) {
        throw Mistake(value.line,
                      "broker takes no user or password; use username and password-file");
    }
    const auto bad = [&] {
        return Mistake(value.line, "broker must be \"mqtt://HOST[:PORT]\", or mqtts://... for TLS");
    };
    settings.uses_tls = address.starts_with("mqtts://");
    if (!settings.uses_tls && !address.starts_with("mqtt://")) {
        throw bad();
    }
    std::string_view host = trimmed(std::string_view{address}.substr(address.find('/')), "/");
    settings.port = settings.uses_tls ? 8883 : 1883;
    if (const std::size_t colon = host.rfind(':'); colon != host.npos && !host.ends_with(']')) {
        const char* end = host.data() + host.size();
        const auto [last, error] = std::from_chars(host.data() + colon + 1, end, settings.port);
        if (error != std::errc{} || last != end || settings.port == 0) {
            throw bad();
        }
        host = host.substr(0, colon);
    }
    const bool is_ipv6 = host.starts_with('[') && host.ends_with(']');
    settings.host = is_ipv6 ? host.substr(1, host.size() - 2) : host;
    const auto is_allowed = [&](char letter) {
        return is_name_letter(letter) || letter == '.' || (is_ipv6 && letter == ':');
    };
    if (settings.host.empty() ||
        !std::all_of(settings.host.begin(), settings.host.end(), is_allowed)) {
        throw bad();
    }
}

/// Only root may read the folder of secrets, so the unit has systemd hand over a copy of each.
fs::path read_path(const config::Value* value, const fs::path& folder) {
    if (value == nullptr) {
        return {};
    }
    fs::path file = (folder / value->filled_text()).lexically_normal();
    const char* credentials = std::getenv("CREDENTIALS_DIRECTORY");
    if (credentials != nullptr && file.parent_path().filename() == secrets_folder) {
        fs::path copy = fs::path{credentials} / ("secrets_" + file.filename().string());
        if (access(copy.c_str(), F_OK) == 0) {
            return copy;
        }
    }
    return file;
}

void check_pairs(const config::Value& root, const Settings& settings) {
    using Pair = std::pair<std::string_view, std::string_view>;
    for (const auto& [key, needed] :
         {Pair{"password-file", "username"}, Pair{"cert-file", "key-file"},
          Pair{"key-file", "cert-file"}}) {
        if (root.find(key) != nullptr && root.find(needed) == nullptr) {
            throw Mistake(root.find(key)->line, "{} needs {} too", key, needed);
        }
    }
    for (const std::string_view key : {"ca-file", "cert-file"}) {
        if (root.find(key) != nullptr && !settings.host.empty() && !settings.uses_tls) {
            throw Mistake(root.find(key)->line, "{} is for TLS, so begin broker with mqtts://",
                          key);
        }
    }
}

Settings read_settings(const config::Value& root, const fs::path& folder) {
    static constexpr std::array<std::string_view, 11> keys{
        "broker", "username", "password-file",  "ca-file",          "cert-file",   "key-file",
        "name",   "groups",   "home-assistant", "discovery-prefix", "publish-keys"};
    if (const config::Value* password = root.find("password")) {
        throw Mistake(password->line,
                      "anyone may read this file; put the password in a file of its own, and name "
                      "that with password-file");
    }
    root.allow_only(keys);
    Settings settings{.password_file = read_path(root.find("password-file"), folder),
                      .ca_file = read_path(root.find("ca-file"), folder),
                      .cert_file = read_path(root.find("cert-file"), folder),
                      .key_file = read_path(root.find("key-file"), folder),
                      .name = root.find("name") ? read_name(*root.find("name")) : host_name()};
    for (const config::Value& entry : root.children) {
        if (entry.key == "broker") {
            read_broker(entry, settings);
        } else if (entry.key == "username") {
            settings.username = entry.filled_text();
        } else if (entry.key == "home-assistant") {
            settings.home_assistant = entry.boolean();
        } else if (entry.key == "publish-keys") {
            settings.publish_keys = entry.boolean();
        } else if (entry.key == "discovery-prefix") {
            const std::string prefix{trimmed(entry.filled_text(), "/")};
            if (prefix.empty() || prefix.find_first_of("+#") != std::string::npos ||
                (prefix + '/').starts_with("aipled/")) {
                throw entry.must_be("a topic outside aipled/, with no + or #");
            }
            settings.discovery_prefix = prefix;
        } else if (entry.key == "groups") {
            for (const config::Value& item : entry.list(R"(["all", "lobby"])")) {
                std::string group = read_name(item);
                if (group == settings.name) {
                    throw Mistake(item.line, "{} is this board's name, so it cannot be a group's",
                                  in_quotes(group));
                }
                std::erase(settings.groups, group);
                settings.groups.push_back(std::move(group));
                if (settings.groups.size() > max_groups) {
                    throw Mistake(item.line, "too many groups; the limit is {}", max_groups);
                }
            }
        }
    }
    check_pairs(root, settings);
    return settings;
}

}  // namespace

std::string Settings::address() const {
    return fmt::format("{}://{}:{}", uses_tls ? "mqtts" : "mqtt",
                       host.find(':') == std::string::npos ? host : '[' + host + ']', port);
}

Settings load_settings(const fs::path& file) {
    try {
        return read_settings(
            config::parse_document(read_file(file, "config", config::max_file_bytes)),
            file.parent_path());
    } catch (const Mistake& mistake) {
        throw Failure{
            printable(fmt::format("{}:{}: {}", file.string(), mistake.line, mistake.what()))};
    }
}

std::string open_secrets(const Settings& settings) {
    for (const auto& [key, file] :
         {std::pair{"ca-file", settings.ca_file}, std::pair{"cert-file", settings.cert_file},
          std::pair{"key-file", settings.key_file}}) {
        if (!file.empty()) {
            read_file(file, key, 0);
        }
    }
    if (settings.password_file.empty()) {
        return "";
    }
    const std::string text =
        config::decoded(read_file(settings.password_file, "password-file", max_password_bytes));
    constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
    std::string password{trimmed(
        std::string_view{text}.substr(text.starts_with(byte_order_mark) ? byte_order_mark.size()
                                                                        : 0),
        "\r\n")};
    if (password.empty() || password.size() > max_password_bytes ||
        password.find_first_of(std::string_view{"\n\0", 2}) != std::string::npos) {
        throw Failure{printable(settings.password_file.string()) +
                      ": the password-file must hold one line, which is the password"};
    }
    return password;
}

}  // namespace aipled::client::mqtt
