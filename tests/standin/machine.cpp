#include "machine.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "gpiochip.hpp"

namespace aipled::standin {
namespace {

namespace fs = std::filesystem;

bool is_under(std::string_view path, std::string_view folder) {
    return path.starts_with(folder) && (path.size() == folder.size() || path[folder.size()] == '/');
}

bool is_under_any(std::string_view path, std::initializer_list<std::string_view> folders) {
    return std::any_of(folders.begin(), folders.end(),
                       [&](std::string_view folder) { return is_under(path, folder); });
}

std::shared_ptr<Device> make_device(const std::string& file) {
    NodeSpec spec = read_node_spec(file);
    if (spec.kind == "uart") {
        return make_uart(file, std::move(spec));
    }
    if (spec.kind == "spidev") {
        return make_spidev(file, std::move(spec));
    }
    if (spec.kind == "registers") {
        return make_registers(file, std::move(spec));
    }
    return std::make_shared<Gpiochip>(file, std::move(spec));
}

}  // namespace

void Machine::use_folder(const std::string& folder, Clock& clock) {
    const std::lock_guard lock(mutex_);
    folder_ = fs::canonical(folder);
    opened_.clear();
    devices_.clear();
    clock_ = &clock;
}

Clock& Machine::clock() {
    const std::lock_guard lock(mutex_);
    return *clock_;
}

std::string Machine::folder() {
    const std::lock_guard lock(mutex_);
    return folder_;
}

std::optional<std::string> Machine::redirect(std::string_view path) {
    // A link from elsewhere is followed first, or it would lead past the stand-in to a real device.
    std::error_code error;
    std::string plain = fs::path(path).lexically_normal();
    if (!is_under_any(plain, {"/dev", "/sys", "/proc"})) {
        plain = fs::canonical(plain, error);
    }
    const bool harmless =
        is_under_any(plain, {"/dev/null", "/dev/zero", "/dev/random", "/dev/urandom", "/dev/stdin",
                             "/dev/stdout", "/dev/stderr", "/dev/fd", "/dev/shm", "/dev/tty"});
    if (harmless || !is_under_any(plain, {"/dev", "/sys/firmware"})) {
        return std::nullopt;
    }
    return folder() + plain;
}

std::string Machine::disguise(const std::string& file) {
    const std::string root = folder();
    return is_under(file, root + "/dev") ? file.substr(root.size()) : file;
}

std::optional<std::string> Machine::marker(const std::string& name) {
    std::ifstream file(folder() + "/" + name);
    if (!file) {
        return std::nullopt;
    }
    std::string text;
    std::getline(file, text);
    return text;
}

int Machine::open_device(const std::string& path, int flags) {
    {
        const std::lock_guard lock(mutex_);
        if (std::find(opened_.begin(), opened_.end(), path) == opened_.end()) {
            opened_.push_back(path);
        }
    }
    const auto found = device(path);
    if (!found) {
        return -ENOENT;
    }
    return marker("denied/" + found->name) ? -EACCES : found->open(flags);
}

std::shared_ptr<Device> Machine::device(const std::string& path) {
    const std::lock_guard lock(mutex_);
    std::error_code error;
    const std::string file = fs::canonical(folder_ + path, error);
    if (error || !fs::is_regular_file(file, error)) {
        return nullptr;
    }
    auto& known = devices_[file];
    if (!known || known->pulled()) {
        known = make_device(file);
    }
    return known;
}

std::vector<std::shared_ptr<Device>> Machine::devices() {
    const std::lock_guard lock(mutex_);
    std::vector<std::shared_ptr<Device>> present;
    for (const auto& [file, known] : devices_) {
        if (!known->pulled()) {
            present.push_back(known);
        }
    }
    return present;
}

Report Machine::report() {
    Report result;
    for (const auto& present : devices()) {
        present->add_to(result);
    }
    const std::lock_guard lock(mutex_);
    result.opened = opened_;
    return result;
}

void Machine::attach(int fd, std::shared_ptr<OpenFile> file) {
    const std::lock_guard lock(mutex_);
    files_[fd] = std::move(file);
}

std::shared_ptr<OpenFile> Machine::file_of(int fd) {
    const std::lock_guard lock(mutex_);
    const auto found = files_.find(fd);
    return found == files_.end() ? nullptr : found->second;
}

std::shared_ptr<OpenFile> Machine::detach(int fd) {
    const std::lock_guard lock(mutex_);
    auto entry = files_.extract(fd);
    return entry ? std::move(entry.mapped()) : nullptr;
}

Machine& machine() {
    // Never destroyed: the program makes system calls to its very end.
    static auto* const only = new Machine;
    return *only;
}

void use_folder(const std::string& folder, Clock* clock) {
    const Inside inside;
    machine().use_folder(folder, clock != nullptr ? *clock : real_clock());
}

Report report() {
    const Inside inside;
    return machine().report();
}

}  // namespace aipled::standin
