#pragma once

#include "device.hpp"

namespace aipled::standin {

struct LineConfig {
    bool output = false;
    bool open_drain = false;
    Pull pull = Pull::as_is;
    bool level = false;
};

/// A GPIO controller with chips on its lines. All but `open` want `mutex` held, and those that
/// return an int return 0 or a negative errno.
class Gpiochip final : public Device {
public:
    Gpiochip(const std::string& node_file, NodeSpec node_spec);

    int open(int flags) override;

    /// Nothing for a free line.
    std::optional<std::string> consumer_of(unsigned offset);
    int request(unsigned offset, const std::string& consumer, const LineConfig& config);
    void release(unsigned offset);

    int configure(unsigned offset, const LineConfig& config);
    int set(unsigned offset, bool level);
    bool get(unsigned offset);
    /// Whether the pin is an output at the moment; a high open-drain line is not.
    bool drives(unsigned offset);

private:
    struct Wire {
        Pins* pins;
        Line line;
        bool open_drain;
        bool listens = false;
    };

    int check(const LineConfig& config) const;
    void tell_chips(unsigned offset);

    const bool posts_;
    std::vector<std::unique_ptr<Pins>> ports_;
    std::map<unsigned, std::vector<Wire>> wires_;
};

}  // namespace aipled::standin
