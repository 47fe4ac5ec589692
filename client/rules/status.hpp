#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace aipled::client::rules {

/// What the service leaves in its runtime folder for `ledctl doctor`. systemd removes that folder
/// when the service ends, so it is never stale.
struct Status {
    std::string file;
    std::size_t fingerprint = 0;
    /// Each begins with its rule's FILE:LINE.
    std::vector<std::string> failures;
};

/// Does nothing unless systemd has given this process a runtime folder.
void write_status(const Status& status);

/// Of the system's service or the user's own; nothing if that is not running. Throws Failure if
/// this user may not read it.
std::optional<Status> read_status(bool user);

}  // namespace aipled::client::rules
