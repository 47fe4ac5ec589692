#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "ports/devices.hpp"
#include "standin.hpp"

namespace aipled {

using testing::AllOf;
using testing::HasSubstr;

/// A machine that has only the devices that the test puts there.
class StandinTest : public testing::Test {
protected:
    StandinTest() {
        std::string name = std::filesystem::temp_directory_path() / "aipled-XXXXXX";
        folder_ = mkdtemp(name.data());
        standin::use_folder(folder_);
    }
    ~StandinTest() override { std::filesystem::remove_all(folder_); }

    void put(const std::string& file, const std::string& text = "{}") {
        std::filesystem::create_directories((folder_ / file).parent_path());
        std::ofstream(folder_ / file) << text;
    }
    void link(const std::string& file, const std::string& target) {
        std::filesystem::create_symlink(target, folder_ / file);
    }
    void pull(const std::string& file) { std::filesystem::remove(folder_ / file); }

    static standin::DeviceState device(const std::string& name) {
        return standin::report().devices.at(name);
    }
    static standin::LineState line(unsigned offset) { return device("gpiochip0").lines.at(offset); }

    std::filesystem::path folder_;
};

template <typename Open>
std::string refusal(const Open& open) {
    try {
        open();
    } catch (const PortError& error) {
        return error.what();
    }
    return "no refusal";
}

inline constexpr LineSetup idle_high{Drive::push_pull, true};
inline constexpr LineSetup idle_low{Drive::push_pull, false};
inline constexpr LineSetup open_drain{Drive::open_drain, true};

}  // namespace aipled
