#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace aipled::client::mqtt {

inline constexpr const char* default_config = "/etc/aipled/mqtt.toml";

/// What mqtt.toml says. A file that it does not name is empty here.
struct Settings {
    /// Empty if no broker is named.
    std::string host;
    std::uint16_t port = 0;
    bool uses_tls = false;
    std::string username;
    std::filesystem::path password_file;
    std::filesystem::path ca_file;
    std::filesystem::path cert_file;
    std::filesystem::path key_file;
    std::string name;
    std::vector<std::string> groups;
    bool home_assistant = true;
    std::string discovery_prefix = "homeassistant";
    bool publish_keys = false;

    /// The broker, for people.
    std::string address() const;
    /// One of this board's own topics.
    std::string topic(const std::string& rest) const { return "aipled/" + name + '/' + rest; }
};

/// Opens none of the files that the config names. Throws a Failure, "FILE:LINE: cause".
Settings load_settings(const std::filesystem::path& file);

/// Sees that those files can be read, and gives the password, which may be empty. Throws Failure.
std::string open_secrets(const Settings& settings);

}  // namespace aipled::client::mqtt
