#include "daemon/service/service.hpp"

#include <spdlog/spdlog.h>
#include <systemd/sd-daemon.h>

#include <cstdlib>

#include "text/letter_case.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

/// For the texts and frames of all displays together.
constexpr std::size_t max_memory = 64 * 1024 * 1024;
constexpr unsigned status_burst = 5;
constexpr Nanos status_interval = std::chrono::seconds(1);

}  // namespace

Service::Service(EventLoop& loop, Bus& bus, CommandLine command_line, const Settings& settings,
                 Trace* trace)
    : loop_(loop),
      bus_(bus),
      command_line_(std::move(command_line)),
      clock_(loop,
             [this] { for_each_object([](DisplayObject& object) { object.display().render(); }); }),
      keeper_(loop, command_line_.state_directory),
      status_(loop, status_burst, status_interval, [this] { tell_status(); }),
      supervisor_(loop, command_line_.simulate, trace,
                  [this] { for_each_object([](DisplayObject& object) { object.poll(); }); }),
      manager_slot_(
          bus.add_interface(manager_path, manager_interface, manager_members.members, this)) {
    apply(settings);
    bus_.on_departure = [this](std::string_view caller) {
        for_each_object([&](DisplayObject& object) { object.display().forget(caller); });
    };
}

Service::~Service() {
    bus_.on_departure = nullptr;
    for_each_object([](DisplayObject& object) { object.display().let_go(); });
    keeper_.flush();
}

void Service::reload() {
    try {
        const Settings settings = load_settings(command_line_.config, BadFonts::refuse);
        sd_notify(0, fmt::format("RELOADING=1\nMONOTONIC_USEC={}",
                                 real_clock().now() / std::chrono::microseconds(1))
                         .c_str());
        apply_or_quit(settings);
        sd_notify(0, "READY=1");
    } catch (const ConfigError& mistake) {
        throw ConfigError(fmt::format("{} (the old config stays in use)", mistake.what()));
    }
}

void Service::when_shown(std::function<void()> action) {
    // Each receipt holds a share of it, and so the last to go runs the action.
    const std::shared_ptr<void> waiting(nullptr, [action = std::move(action)](void*) { action(); });
    for_each_object([&](DisplayObject& object) {
        if (object.link().group().problem().empty()) {
            object.link().confirm([waiting](const auto& /*failure*/) {});
        }
    });
}

std::map<std::string, unsigned> Service::kept_displays() const {
    std::map<std::string, unsigned> kept;
    for (const auto& [name, state] : keeper_.state()) {
        if (!objects_.contains(name)) {
            kept[name] = state.layers.size();
        }
    }
    return kept;
}

void Service::forget(const std::string& display) {
    const std::string name = display_named(display);
    if (objects_.contains(name)) {
        throw Refusal(Refusal::Cause::invalid_argument,
                      fmt::format("display \"{0}\" is in the config; \"ledctl clear {0} --all\" "
                                  "removes its layers",
                                  name));
    }
    if (!keeper_.state().contains(name)) {
        throw Refusal(
            Refusal::Cause::invalid_argument,
            fmt::format("nothing is saved for a display {}; \"ledctl doctor\" lists what is",
                        in_quotes(display)));
    }
    keeper_.update(name, "all", {});
}

void Service::admit(const Growth& growth) {
    std::size_t memory = 0;
    for_each_object([&](DisplayObject& object) { memory += object.display().memory(); });
    if (growth.memory > 0 && memory + growth.memory > max_memory) {
        throw Refusal(Refusal::Cause::limit_exceeded,
                      fmt::format("the layers of all displays would pass the limit of {} MiB; "
                                  "clear one first",
                                  max_memory >> 20));
    }
    keeper_.admit(growth);
}

void Service::apply(const Settings& settings) {
    const std::vector<DisplayConfig>& configs = settings.config.displays;
    font_problem_ = settings.font_problem;
    clock_.trust(settings.config.trust_clock);

    for (auto entry = objects_.begin(); entry != objects_.end();) {
        if (std::any_of(configs.begin(), configs.end(),
                        [&](const DisplayConfig& config) { return config.name == entry->first; })) {
            ++entry;
            continue;
        }
        entry->second.display().let_go();
        entry = objects_.erase(entry);
    }
    for (const DisplayConfig& config : configs) {
        if (const auto entry = objects_.find(config.name); entry != objects_.end()) {
            entry->second.reconfigure(config, settings.fonts);
        } else {
            add_display(config, settings);
        }
    }

    supervisor_.rearrange(configs, [&](const std::string& name, Group& group, std::size_t place) {
        objects_.at(name).attach(group, place);
    });
    for_each_object([&](DisplayObject& object) { object.publish(command_line_.simulate); });
    status_.request();
    spdlog::info("{}: {} {}display{}", printable(command_line_.config.string()), configs.size(),
                 command_line_.simulate ? "simulated " : "", configs.size() == 1 ? "" : "s");
}

void Service::apply_or_quit(const Settings& settings) noexcept {
    try {
        apply(settings);
    } catch (const std::exception& error) {
        // Some displays now have no wire, or the wrong one, so not even a destructor may run.
        keeper_.flush();
        spdlog::error("the reload failed half way ({}), so the daemon ends; its state is kept",
                      error.what());
        std::_Exit(EXIT_FAILURE);
    }
}

void Service::tell_status() {
    std::string troubles;
    for (const auto& [name, object] : objects_) {
        if (const Health health = object.health(); health.state != Health::State::ok) {
            troubles += fmt::format("; {} is {}", name, health.name());
        }
    }
    sd_notifyf(0, "STATUS=%zu display%s%s", objects_.size(), objects_.size() == 1 ? "" : "s",
               troubles.empty() ? "; no fault is reported" : troubles.c_str());
}

void Service::add_display(const DisplayConfig& config, const Settings& settings) {
    DisplayObject& object =
        objects_.try_emplace(config.name, loop_, bus_, clock_, config, settings.fonts)
            .first->second;
    object.on_health_change = [this] { status_.request(); };
    Display& display = object.display();
    display.on_state_change = [this, &display](const char* subject) {
        keeper_.update(display.config().name, subject, display.state());
    };
    display.admit = [this](const Growth& growth) { admit(growth); };
    if (const auto saved = keeper_.state().find(config.name); saved != keeper_.state().end()) {
        display.restore(saved->second);
    }
}

}  // namespace aipled
