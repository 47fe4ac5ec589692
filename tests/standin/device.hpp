#pragma once

#include <termios.h>

#include <cerrno>
#include <memory>
#include <mutex>

#include "link.hpp"
#include "node_spec.hpp"
#include "standin.hpp"
#include "system/descriptor.hpp"

namespace aipled::standin {

/// What a descriptor leads to. As in the kernel, a call that fails returns a negative errno.
class OpenFile {
public:
    virtual ~OpenFile() = default;

    virtual int ioctl(unsigned request, void* argument) = 0;
    virtual int write(std::span<const std::uint8_t> /*bytes*/) { return -EINVAL; }
    virtual int get_termios(termios& /*settings*/) { return -ENOTTY; }
    virtual int set_termios(const termios& /*settings*/) { return -ENOTTY; }
    virtual int drain() { return -ENOTTY; }
};

/// A device from its first opening until it is pulled. Each chip on it has a Board of its own,
/// whose lines are numbered as the chip's pins; on a UART the data pin is line 0.
class Device : public std::enable_shared_from_this<Device> {
public:
    Device(const std::string& node_file, NodeSpec node_spec);
    virtual ~Device() = default;

    /// Returns a descriptor or a negative errno.
    virtual int open(int flags) = 0;

    bool pulled() const;
    void add_to(Report& report);

    const std::string file;
    const std::string name;
    const NodeSpec spec;
    Link link;
    std::map<std::string, std::unique_ptr<sim::Board>> boards;
    /// Guards `state`, and whatever a kind of device adds.
    std::mutex mutex;
    DeviceState state;

protected:
    /// A real descriptor of the node's file, so that flock and fcntl work as they are.
    int hand_out(int flags, std::shared_ptr<OpenFile> open_file) const;

private:
    Descriptor node_;
};

std::shared_ptr<Device> make_uart(const std::string& file, NodeSpec spec);
std::shared_ptr<Device> make_spidev(const std::string& file, NodeSpec spec);
std::shared_ptr<Device> make_registers(const std::string& file, NodeSpec spec);

}  // namespace aipled::standin
