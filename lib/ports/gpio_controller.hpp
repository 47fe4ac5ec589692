#pragma once

#include <memory>
#include <span>
#include <string>

#include "ports/port.hpp"

// All that is used of libgpiod. The build picks libgpiod1.cpp or libgpiod2.cpp to implement it.

namespace aipled {

inline constexpr const char* gpio_consumer = "aipled";

/// One requested line, or two. Its calls allocate nothing, and return -1 with errno set if they
/// fail. Most lines are a request of their own, since libgpiod 1 can only set a whole request and
/// libgpiod 2 can only reconfigure one.
class GpioLines {
public:
    virtual ~GpioLines() = default;

    /// One bit a line. A Pi's kernel writes two lines one after the other.
    virtual int set(unsigned levels) = 0;
    /// The first line's level.
    virtual int get() = 0;
    /// These two are for a request of one line.
    virtual int make_input() = 0;
    virtual int make_output(bool level) = 0;
};

struct GpioLineInfo {
    std::string name;
    bool used = false;
    std::string consumer;
};

/// Its calls throw std::system_error. It outlives its lines.
class GpioController {
public:
    static std::unique_ptr<GpioController> open(const std::string& path);
    virtual ~GpioController() = default;

    virtual GpioLineInfo info(unsigned offset) = 0;
    /// Outputs at their idle level; with `pull`, a resistor pulls them towards that level too.
    virtual std::unique_ptr<GpioLines> request(std::span<const unsigned> offsets, LineSetup setup,
                                               bool pull) = 0;

    std::string path;
    std::string label;
    unsigned line_count = 0;
};

}  // namespace aipled
