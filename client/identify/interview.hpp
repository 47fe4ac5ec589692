#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "layout/outputs.hpp"

namespace aipled::client {

/// One chip's LEDs, and a user who looks at them.
struct Interview {
    Outputs outputs;
    /// The chip's modes, each with the line of config that selects it.
    std::vector<std::pair<Outputs, std::string>> modes;
    /// Lights just these.
    std::function<void(const std::vector<Led>&)> light;
    std::function<void(const std::string&)> say;
    /// The user's next line. Throws Failure if there is none.
    std::function<std::string()> listen;

    /// Asks until `accept` takes the answer, which it gets in lower case and without blanks around.
    void ask(const std::string& question,
             const std::function<bool(const std::string&)>& accept) const;
    bool ask_yes(const std::string& question) const;
};

/// The whole numbers in an answer such as "3 5", "3, 5" or "32x8"; {0} if it has anything else.
std::vector<unsigned> numbers_in(const std::string& answer);
/// Whether the answer says that nothing is lit.
bool means_none(const std::string& answer);

// Each returns the config's lines for the board, or throws Failure.
std::string identify_digits(const Interview& user);
std::string identify_matrix(const Interview& user);

}  // namespace aipled::client
