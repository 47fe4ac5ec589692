#pragma once

#include <optional>
#include <string_view>

#include "device.hpp"
#include "inside.hpp"

namespace aipled::standin {

/// The devices of the folder, and the program's descriptors that lead to them.
class Machine {
public:
    void use_folder(const std::string& folder, Clock& clock);
    std::string folder();
    Clock& clock();

    /// Where the file that stands for a path is, or nothing for a path that is left alone.
    std::optional<std::string> redirect(std::string_view path);
    /// The path that a file stands for.
    std::string disguise(const std::string& file);
    /// The text of a file such as "busy/gpiochip0.23", if it is there.
    std::optional<std::string> marker(const std::string& name);

    /// Returns a descriptor or a negative errno.
    int open_device(const std::string& path, int flags);
    /// Null if there is no such device.
    std::shared_ptr<Device> device(const std::string& path);
    std::vector<std::shared_ptr<Device>> devices();
    Report report();

    void attach(int fd, std::shared_ptr<OpenFile> file);
    /// Both are null for the program's other descriptors.
    std::shared_ptr<OpenFile> file_of(int fd);
    std::shared_ptr<OpenFile> detach(int fd);

private:
    std::recursive_mutex mutex_;
    std::string folder_ = "/nonexistent";
    Clock* clock_ = &real_clock();
    std::vector<std::string> opened_;
    std::map<std::string, std::shared_ptr<Device>> devices_;
    std::map<int, std::shared_ptr<OpenFile>> files_;
};

Machine& machine();

/// Carries out what the program has stored into the GPIO registers, and updates what it can read.
void settle_registers();

}  // namespace aipled::standin
