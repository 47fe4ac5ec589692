#include <fmt/core.h>

#include <filesystem>

#include "client/doctor/checks.hpp"
#include "client/rules/rule_file.hpp"
#include "client/rules/status.hpp"

namespace aipled::client {
namespace {

using Level = Finding::Level;

std::string restart_advice(bool user) {
    return fmt::format("run \"{} reload-or-restart aipled-rules\"",
                       user ? "systemctl --user" : "sudo systemctl");
}

void check_service(const rules::RuleFile& file, const std::optional<rules::Status>& status,
                   bool user, Findings& findings) {
    if (!status && !file.rules.empty()) {
        findings.push_back({Level::problem, "rules", "",
                            "the service aipled-rules is not running these rules",
                            restart_advice(user)});
    } else if (status && status->fingerprint != file.fingerprint) {
        findings.push_back({Level::problem, "rules", "",
                            "the file has changed since the service read it",
                            restart_advice(user)});
    }
}

}  // namespace

void check_rules(const std::optional<std::string>& named, const BusAddress& bus,
                 Findings& findings) {
    // A file that is named is checked by itself.
    bool asks_service = !named && bus.host.empty();
    std::optional<rules::Status> status;
    std::error_code ignored;
    std::string path = named.value_or("");
    if (asks_service && !bus.user && std::filesystem::exists(rules::default_rule_file, ignored)) {
        path = rules::default_rule_file;
    }
    try {
        status = asks_service ? rules::read_status(bus.user) : std::nullopt;
        path = status ? status->file : path;
    } catch (const Failure& failure) {
        findings.push_back({Level::note, "rules", "", failure.what(), "join that group"});
        asks_service = false;
    }
    if (path.empty() && !named) {
        return;
    }

    try {
        const rules::RuleFile file = rules::load_rules(path);
        if (named || !file.rules.empty()) {
            findings.push_back({Level::ok, "rules", "", path + " is valid"});
        }
        if (asks_service) {
            check_service(file, status, bus.user, findings);
        }
    } catch (const rules::RuleFileError& error) {
        findings.push_back(problem_from("rules", "", error.what(), "correct the file"));
    }
    for (const std::string& failure : status ? status->failures : std::vector<std::string>{}) {
        findings.push_back({Level::problem, "rules", "", failure,
                            "correct the rule or what it uses; its commands run as the user "
                            "aipled-rules, with no devices"});
    }
}

}  // namespace aipled::client
