#include "ports/gpio_lookup.hpp"

#include <dirent.h>
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <system_error>

#include "ports/device_node.hpp"
#include "ports/device_tree.hpp"
#include "system/handle.hpp"
#include "text/nearest.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

constexpr std::string_view node_prefix = "gpiochip";
constexpr std::string_view kernel = "the kernel";
constexpr std::string_view if_absent = "plug it in, or set gpiochip to one that `gpiodetect` lists";

/// Links count once: Raspberry Pi OS keeps a gpiochip4 that leads to the Pi 5's gpiochip0.
std::set<std::string> controller_paths() {
    std::set<std::string> paths;
    const Handle<DIR, closedir> folder(opendir("/dev"));
    while (const dirent* entry = folder ? readdir(folder.get()) : nullptr) {
        const std::string name = entry->d_name;
        if (name.starts_with(node_prefix)) {
            paths.insert(real_path("/dev/" + name));
        }
    }
    return paths;
}

std::unique_ptr<GpioController> open_controller(const std::string& path) {
    try {
        return GpioController::open(path);
    } catch (const std::system_error& failure) {
        // For another kind of device, libgpiod 1 gives ENOTTY and libgpiod 2 gives ENODEV.
        if (failure.code().value() == ENOTTY || failure.code().value() == ENODEV) {
            throw PortError(fmt::format(
                "{} is not a GPIO controller; set gpiochip to one that `gpiodetect` lists",
                printable(path)));
        }
        throw device_error(path, failure.code().value(), if_absent);
    }
}

bool is_pi_header(const GpioController& controller) {
    return has_bcm_registers(controller) || controller.label == "pinctrl-rp1";
}

/// With no label: the Pi's header, else the only controller.
std::unique_ptr<GpioController> find_by_label(const std::string& label) {
    const std::set<std::string> paths = controller_paths();
    if (paths.empty()) {
        throw PortError(
            "there is no GPIO controller (/dev/gpiochip*); plug one in, or run aipledd with "
            "--simulate to try it without one");
    }
    std::vector<std::unique_ptr<GpioController>> matches;
    std::optional<std::string> refusal;
    std::string present;
    for (const std::string& path : paths) {
        try {
            auto controller = open_controller(path);
            present += (present.empty() ? "" : ", ") + describe(*controller);
            if (label.empty() ? paths.size() == 1 || is_pi_header(*controller)
                              : controller->label == label) {
                matches.push_back(std::move(controller));
            }
        } catch (const PortError& failure) {
            refusal = refusal.value_or(failure.what());
        }
    }
    if (matches.size() == 1) {
        return std::move(matches.front());
    }
    if (matches.empty() && refusal) {
        throw PortError(*refusal);
    }
    if (label.empty()) {
        throw PortError("there are several GPIO controllers; set gpiochip to one of " + present);
    }
    if (matches.empty()) {
        throw PortError(fmt::format(
            "no GPIO controller is labelled {}; plug it in, or set gpiochip to one of {}",
            in_quotes(label), present));
    }
    throw PortError(fmt::format(
        "several GPIO controllers are labelled {}; set gpiochip to the path of one of {}",
        in_quotes(label), present));
}

GpioLineInfo info_of(GpioController& controller, unsigned offset) {
    try {
        return controller.info(offset);
    } catch (const std::system_error& failure) {
        throw device_error(controller.path, failure.code().value(), if_absent);
    }
}

std::string holder_of_line(GpioController& controller, unsigned offset) {
    const GpioLineInfo info = info_of(controller, offset);
    if (!info.used) {
        return {};
    }
    return info.consumer.empty() ? std::string(kernel) : info.consumer;
}

unsigned find_line(const GpioController& controller, std::span<const std::string> names,
                   const LineId& id) {
    const auto namesakes = id.name.empty() ? 0 : std::count(names.begin(), names.end(), id.name);
    if (namesakes == 1) {
        return std::find(names.begin(), names.end(), id.name) - names.begin();
    }
    if (namesakes > 1) {
        throw PortError(fmt::format("{} has {} lines named {}; give the line's offset",
                                    describe(controller), namesakes, in_quotes(id.name)));
    }
    if (!id.offset) {
        const std::vector<std::string_view> known(names.begin(), names.end());
        const std::string hint = did_you_mean(id.name, known);
        throw PortError(fmt::format("{} has no line named {}{}", describe(controller),
                                    in_quotes(id.name),
                                    hint.empty() ? "; `gpioinfo` lists the names" : hint));
    }
    if (*id.offset >= names.size()) {
        throw PortError(fmt::format("{} has no line {}; choose one below {}, or another gpiochip",
                                    describe(controller), *id.offset, names.size()));
    }
    return *id.offset;
}

}  // namespace

std::unique_ptr<GpioController> find_controller(const std::string& gpiochip) {
    if (gpiochip.starts_with('/')) {
        return open_controller(gpiochip);
    }
    if (gpiochip.starts_with(node_prefix) &&
        gpiochip.find_first_not_of("0123456789", node_prefix.size()) == std::string::npos) {
        return open_controller("/dev/" + gpiochip);
    }
    return find_by_label(gpiochip);
}

bool has_bcm_registers(const GpioController& controller) {
    // The BCM2836 and BCM2837 have the BCM2835's label.
    return controller.label == "pinctrl-bcm2835" || controller.label == "pinctrl-bcm2711";
}

std::string describe(const GpioController& controller) {
    return fmt::format("{} ({})", printable(controller.path), printable(controller.label));
}

std::vector<unsigned> find_lines(GpioController& controller, std::span<const LineId> ids) {
    std::vector<std::string> names(controller.line_count);
    for (unsigned offset = 0; offset < names.size(); ++offset) {
        names[offset] = info_of(controller, offset).name;
    }
    std::vector<unsigned> offsets;
    for (const LineId& id : ids) {
        const unsigned offset = find_line(controller, names, id);
        const auto earlier = std::find(offsets.begin(), offsets.end(), offset);
        if (earlier != offsets.end()) {
            throw PortError(
                fmt::format("{} and {} are both line {} of {}; give each pin its own line",
                            printable(ids[earlier - offsets.begin()].label()),
                            printable(id.label()), offset, describe(controller)));
        }
        offsets.push_back(offset);
    }
    return offsets;
}

void require_free(GpioController& controller, unsigned offset, const LineId& id) {
    const std::string holder = holder_of_line(controller, offset);
    if (holder.empty()) {
        return;
    }
    throw PortError(fmt::format(
        "{} of {} is in use by {}; choose another line, or {}", printable(id.label()),
        printable(controller.path), holder == kernel ? holder : in_quotes(holder),
        holder == gpio_consumer
            ? "stop the other aipledd, or look for a display that has this line by another name"
            : "stop that program or remove that overlay"));
}

GpioReport inspect_gpio(const std::string& gpiochip, std::span<const LineId> lines) {
    const auto controller = find_controller(gpiochip);
    GpioReport report{controller->path, controller->label};
    auto buses = is_pi_header(*controller) ? bus_pins() : std::map<unsigned, std::string>{};
    for (const unsigned offset : find_lines(*controller, lines)) {
        report.lines.push_back({holder_of_line(*controller, offset), buses[offset]});
    }
    return report;
}

}  // namespace aipled
