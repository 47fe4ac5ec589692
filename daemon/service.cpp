#include "service.hpp"

#include <spdlog/spdlog.h>
#include <systemd/sd-daemon.h>

#include "text/printable.hpp"

namespace aipled {

Service::Service(EventLoop& loop, Bus& bus, CommandLine command_line, const Settings& settings,
                 Trace* trace)
    : loop_(loop),
      bus_(bus),
      command_line_(std::move(command_line)),
      clock_(loop,
             [this] { for_each_object([](DisplayObject& object) { object.display().render(); }); }),
      keeper_(loop, command_line_.state_directory,
              [this](State& state) {
                  for (auto& [name, object] : objects_) {
                      state[name] = object.display().state();
                  }
              }),
      supervisor_(loop, command_line_.simulate, trace,
                  [this] { for_each_object([](DisplayObject& object) { object.poll(); }); }),
      manager_slot_(bus.add_interface(manager_path, manager_interface.name,
                                      manager_interface.members, this)) {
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
        const Settings settings = load_settings(command_line_.config);
        sd_notify(0, fmt::format("RELOADING=1\nMONOTONIC_USEC={}",
                                 real_clock().now() / std::chrono::microseconds(1))
                         .c_str());
        apply(settings);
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

void Service::apply(const Settings& settings) {
    const std::vector<DisplayConfig>& configs = settings.config.displays;
    clock_.trust(settings.config.trust_clock);

    for (auto entry = objects_.begin(); entry != objects_.end();) {
        if (std::any_of(configs.begin(), configs.end(),
                        [&](const DisplayConfig& config) { return config.name == entry->first; })) {
            ++entry;
            continue;
        }
        entry->second.display().let_go();
        keeper_.state()[entry->first] = entry->second.display().state();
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
    spdlog::info("{}: {} {}display{}", printable(command_line_.config.string()), configs.size(),
                 command_line_.simulate ? "simulated " : "", configs.size() == 1 ? "" : "s");
}

void Service::add_display(const DisplayConfig& config, const Settings& settings) {
    Display& display =
        objects_.try_emplace(config.name, loop_, bus_, clock_, config, settings.fonts)
            .first->second.display();
    display.on_state_change = [this] { keeper_.note_change(); };
    if (const auto saved = keeper_.state().find(config.name); saved != keeper_.state().end()) {
        display.restore(saved->second);
    }
}

}  // namespace aipled
