#include "client/doctor/system.hpp"

#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <sstream>
#include <vector>

#include "ports/device_tree.hpp"

namespace aipled::client {
namespace {

using Words = std::vector<std::string>;

Words split(const std::string& text, char separator) {
    Words parts;
    std::istringstream stream{text};
    for (std::string part; std::getline(stream, part, separator);) {
        parts.push_back(part);
    }
    return parts;
}

/// The words after `label` on the line that begins with it.
Words words_after(const std::string& text, std::string_view label) {
    Words words;
    for (const std::string& line : split(text, '\n')) {
        std::istringstream rest{line.starts_with(label) ? line.substr(label.size()) : ""};
        for (std::string word; rest >> word;) {
            words.push_back(word);
        }
    }
    return words;
}

/// The four first fields of the line of /etc/passwd or /etc/group that has `value` in `field`.
Words entry_with(const std::string& text, std::size_t field, std::string_view value) {
    for (const std::string& line : split(text, '\n')) {
        Words fields = split(line, ':');
        fields.resize(4);
        if (fields[field] == value) {
            return fields;
        }
    }
    return {};
}

bool has(const Words& words, std::string_view word) {
    return std::find(words.begin(), words.end(), word) != words.end();
}

}  // namespace

Board System::board() const {
    const Words compatible = split(read("/proc/device-tree/compatible"), '\0');
    for (const char* soc : {"brcm,bcm2835", "brcm,bcm2836", "brcm,bcm2837", "brcm,bcm2711"}) {
        if (has(compatible, soc)) {
            return Board::pi_with_registers;
        }
    }
    return has(compatible, "brcm,bcm2712") ? Board::pi_5 : Board::other;
}

Membership System::membership(std::string_view group) const {
    const Words entry = entry_with(read("/etc/group"), 0, group);
    if (entry.empty()) {
        return Membership::no_such_group;
    }
    const std::string status = read("/proc/self/status");
    if (user_id() == "0" || has(words_after(status, "Groups:"), entry[2]) ||
        has(words_after(status, "Gid:"), entry[2])) {
        return Membership::active;
    }
    const Words user = entry_with(read("/etc/passwd"), 2, user_id());
    return !user.empty() && has(split(entry[3], ','), user[0]) ? Membership::after_login
                                                               : Membership::none;
}

bool System::may_use_realtime() const {
    const Words limit = words_after(read("/proc/self/limits"), "Max realtime priority");
    return user_id() == "0" || (!limit.empty() && limit[0] != "0");
}

bool System::may_open_gpio() const {
    std::error_code ignored;
    const std::filesystem::directory_iterator devices{under_root("/dev"), ignored};
    return std::all_of(begin(devices), end(devices), [](const auto& device) {
        return !device.path().filename().string().starts_with("gpiochip") ||
               access(device.path().c_str(), R_OK | W_OK) == 0;
    });
}

bool System::exists(const std::string& path) const {
    std::error_code ignored;
    return std::filesystem::exists(under_root(path), ignored);
}

std::string System::kernel_name(const std::string& device) const {
    std::error_code ignored;
    return std::filesystem::canonical(under_root(device), ignored).filename();
}

bool System::is_console(const std::string& kernel_name) const {
    return has(words_after(read("/sys/class/tty/console/active"), ""), kernel_name) ||
           runs("serial-getty@" + kernel_name + ".service");
}

bool System::is_boot_eeprom(const std::string& device) const {
    return aipled::is_boot_eeprom(kernel_name(device), under_root(device_tree));
}

bool System::runs(const std::string& unit) const {
    // systemd keeps this link, which leads nowhere, while the unit runs.
    std::error_code ignored;
    return std::filesystem::is_symlink(under_root("/run/systemd/units/invocation:" + unit),
                                       ignored);
}

std::filesystem::path System::under_root(const std::string& path) const {
    return root_ / std::filesystem::path{path}.relative_path();
}

std::string System::read(const std::string& path) const {
    std::ostringstream text;
    text << std::ifstream{under_root(path)}.rdbuf();
    return text.str();
}

std::string System::user_id() const {
    // The real one, and then the effective one.
    const Words ids = words_after(read("/proc/self/status"), "Uid:");
    return ids.size() > 1 ? ids[1] : "unknown";
}

}  // namespace aipled::client
