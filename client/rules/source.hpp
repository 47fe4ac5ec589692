#pragma once

#include <memory>
#include <optional>

#include "client/rules/command.hpp"
#include "client/rules/file_reader.hpp"
#include "client/rules/rule_file.hpp"

namespace aipled::client::rules {

/// Gets a rule's values from its file or command, and tries again when that fails.
class Source {
public:
    /// `on_value` is given an empty value if there was none, and then perhaps a failure.
    Source(EventLoop& loop, Children& children, FileReader& files, const Rule& rule,
           FileReader::OnRead on_value);

    /// Does nothing while it is still at it.
    void read();

private:
    void hear_output(std::string_view bytes);
    void hear_end(const std::string& failure);
    void finish(const std::string& value, const std::string& failure);

    FileReader& files_;
    const Rule& rule_;
    FileReader::OnRead on_value_;
    std::shared_ptr<FileReader::OnRead> on_file_;
    std::optional<Command> command_;
    Lines lines_{Lines::Keep::first};
    Timer file_deadline_;
    Timer retry_;

    bool is_reading_ = false;
    bool has_printed_ = false;
    Nanos began_{};
    Nanos pause_{};
};

}  // namespace aipled::client::rules
