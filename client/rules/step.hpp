#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "client/verbs/action.hpp"

namespace aipled::client::rules {

/// One line of a rule's `do`.
class Step {
public:
    /// Content goes into `own_layer` unless the line names one, and a picture is looked for from
    /// `folder`. Throws UsageError.
    Step(std::string line, const std::string& own_layer, const std::filesystem::path& folder);

    const std::string& line() const { return line_; }
    const std::string& display() const { return call_.operands.front(); }
    /// Where it shows content; empty if it shows none, or in a new layer each time.
    const std::string& layer() const { return layer_; }
    bool takes_value() const { return takes_value_; }

    /// Throws UsageError for a value that the verb cannot take.
    Action action(std::string_view value) const;
    /// If it gives the brightness or the power a fixed value: the same with no fade.
    std::optional<Action> setting_at_once() const;

private:
    std::string line_;
    Invocation call_;
    std::string layer_;
    bool takes_value_ = false;
};

}  // namespace aipled::client::rules
