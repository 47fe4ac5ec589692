#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace aipled::client {

enum class Board {
    /// BCM2835 to BCM2711: every Pi before the 5.
    pi_with_registers,
    pi_5,
    other,
    /// That of a remote daemon.
    unknown,
};

enum class Membership {
    /// Root, or in the group.
    active,
    /// In the group from the next login.
    after_login,
    none,
    no_such_group,
};

/// What /proc, /sys, /dev, /run and /etc under `root` say of this machine and this process.
class System {
public:
    explicit System(std::filesystem::path root = "/") : root_(std::move(root)) {}

    Board board() const;
    Membership membership(std::string_view group) const;
    bool may_use_realtime() const;
    /// Whether this user may open every GPIO controller.
    bool may_open_gpio() const;

    bool exists(const std::string& path) const;
    /// The kernel's name for a device, such as "ttyAMA0" for "/dev/serial0".
    std::string kernel_name(const std::string& device) const;
    /// Whether the kernel's messages or a login prompt go to this serial port.
    bool is_console(const std::string& kernel_name) const;
    bool is_boot_eeprom(const std::string& device) const;
    /// Whether systemd runs this unit.
    bool runs(const std::string& unit) const;

private:
    std::filesystem::path under_root(const std::string& path) const;
    std::string read(const std::string& path) const;
    std::string user_id() const;

    std::filesystem::path root_;
};

}  // namespace aipled::client
