#include "client/rules/status.hpp"

#include <cerrno>
#include <cstdlib>
#include <fstream>

#include "client/errors.hpp"
#include "text/printable.hpp"

namespace aipled::client::rules {

namespace fs = std::filesystem;

void write_status(const Status& status) {
    const char* variable = std::getenv("RUNTIME_DIRECTORY");
    const fs::path folder = variable != nullptr ? variable : "";
    // The variable may have been inherited from another service.
    if (folder.filename() != "aipled-rules") {
        return;
    }
    std::ofstream file{folder / "status.new"};
    file << printable(status.file) << '\n' << status.fingerprint << '\n';
    for (const std::string& failure : status.failures) {
        file << printable(failure) << '\n';
    }
    file.close();
    if (!file) {
        throw Failure{"cannot write the status for \"ledctl doctor\" in " + folder.string()};
    }
    fs::rename(folder / "status.new", folder / "status");
}

std::optional<Status> read_status(bool user) {
    const char* runtime = user ? std::getenv("XDG_RUNTIME_DIR") : "/run";
    if (runtime == nullptr) {
        return std::nullopt;
    }
    std::ifstream file{fs::path{runtime} / "aipled-rules/status"};
    if (!file && errno == EACCES) {
        throw Failure{"only root and the group \"aipled\" may see which rules are failing"};
    }
    Status status;
    if (!(std::getline(file, status.file) >> status.fingerprint >> std::ws)) {
        return std::nullopt;
    }
    for (std::string line; std::getline(file, line);) {
        status.failures.push_back(line);
    }
    return status;
}

}  // namespace aipled::client::rules
