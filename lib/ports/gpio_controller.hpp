#pragma once

#include <memory>
#include <string>

#include "ports/port.hpp"

// All that is used of libgpiod. The build picks libgpiod1.cpp or libgpiod2.cpp to implement it.

namespace aipled {

inline constexpr const char* gpio_consumer = "aipled";

/// A requested line. Its calls allocate nothing, and return -1 with errno set if they fail.
/// Each line is a request of its own, since libgpiod 1 can only set a whole request and libgpiod 2
/// can only reconfigure one. A Pi's kernel writes a request's lines one by one in any case.
class GpioLine {
public:
    virtual ~GpioLine() = default;

    virtual int set(bool level) = 0;
    virtual int get() = 0;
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
    /// An output at its idle level; with `pull`, a resistor pulls it towards that level too.
    virtual std::unique_ptr<GpioLine> request(unsigned offset, LineSetup setup, bool pull) = 0;

    std::string path;
    std::string label;
    unsigned line_count = 0;
};

}  // namespace aipled
