#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "system/throttle.hpp"

namespace aipled::client::rules {

/// What is wrong with one rule. It logs each change, but after a burst only the newest, once a
/// minute.
class Health {
public:
    Health(EventLoop& loop, std::string place, std::function<void()> on_change);

    /// `failure` is empty if this part of the rule works.
    void set(const std::string& part, const std::string& failure);
    /// For what is no lasting fault.
    void warn(const std::string& warning);

    /// Each begins with the rule's place.
    std::vector<std::string> failures() const;

private:
    void log(const std::string& news);

    std::string place_;
    std::function<void()> on_change_;
    std::map<std::string, std::string> failures_;
    std::string last_warning_;
    std::string unlogged_;
    unsigned unlogged_count_ = 0;
    Throttle logging_;
};

}  // namespace aipled::client::rules
