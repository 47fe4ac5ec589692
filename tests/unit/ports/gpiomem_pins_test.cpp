#include "standin_test.hpp"

namespace aipled {
namespace {

using namespace std::string_literals;

class GpiomemPins : public StandinTest {
protected:
    GpiomemPins() {
        put("dev/gpiochip0");
        put("dev/gpiomem", R"({"kind": "registers"})");
    }

    void use_dev_mem(const std::string& ranges, std::int64_t address) {
        pull("dev/gpiomem");
        pull("dev/mem");
        put("dev/mem", R"({"kind": "registers", "address": )" + std::to_string(address) + "}");
        put("sys/firmware/devicetree/base/soc/ranges", ranges);
    }

    static std::unique_ptr<Pins> open() {
        const std::vector<LineRequest> lines{
            {{17}, idle_high}, {{27}, idle_high}, {{24}, open_drain}, {{40}, idle_low}};
        return open_gpiomem(lines);
    }

    const std::string pi3_ranges_ = "\x7e\0\0\0\x3f\0\0\0\x01\0\0\0"s;
    const std::string pi4_ranges_ = "\x7e\0\0\0\0\0\0\0\xfe\0\0\0\x01\x80\0\0"s;
};

TEST_F(GpiomemPins, OneStoreMovesSeveralLinesThatTheKernelKnowsAsOurs) {
    const auto pins = open();
    const auto before = standin_gpio_ioctls();
    pins->write(0b0011, 0);
    pins->write(0b0011, 0);
    EXPECT_EQ(device("gpiochip0").stores, 1U);
    EXPECT_FALSE(line(17).level);
    EXPECT_FALSE(line(27).level);
    pins->set(3, true);
    EXPECT_TRUE(line(40).level);
    EXPECT_EQ(standin_gpio_ioctls(), before);
    EXPECT_EQ(line(17).consumer, "aipled");
}

TEST_F(GpiomemPins, LeavesDirectionsToTheKernelAndReadsTheRegisters) {
    const auto pins = open();
    const auto before = standin_gpio_ioctls();
    EXPECT_TRUE(pins->read(2));
    pins->set(2, false);
    EXPECT_FALSE(pins->read(2));
    EXPECT_EQ(standin_gpio_ioctls(), before + 1);
    pins->listen(3);
    EXPECT_FALSE(line(40).output);
    EXPECT_FALSE(pins->read(3));
    pins->drive(3, true);
    pins->set(3, false);
    EXPECT_EQ(line(40).edges, 2U);
}

TEST_F(GpiomemPins, LeavesTheLinesIdle) {
    open()->write(0b1001, 0b1000);
    EXPECT_EQ(line(17).edges, 2U);
    EXPECT_EQ(line(40).edges, 2U);
}

TEST_F(GpiomemPins, RefusesOtherControllersBeforeMappingAnything) {
    put("dev/gpiochip0", R"({"label": "pinctrl-rp1"})");
    EXPECT_THAT(refusal(open), AllOf(HasSubstr("pinctrl-rp1"), HasSubstr("port = \"gpiod\"")));
    EXPECT_EQ(standin::report().opened, std::vector{"/dev/gpiochip0"s});
}

TEST_F(GpiomemPins, FallsBackOnDevMemAtTheDeviceTreesAddress) {
    use_dev_mem(pi3_ranges_, 0x3f20'0000);
    open()->set(0, false);
    use_dev_mem(pi4_ranges_, 0xfe20'0000);
    open()->set(0, false);
    EXPECT_EQ(device("gpiochip0").stores, 2U);
}

TEST_F(GpiomemPins, RefusesAMappingThatIsNotTheGpioBlock) {
    use_dev_mem(pi3_ranges_, 0xfe20'0000);
    EXPECT_THAT(refusal(open), HasSubstr("do not show line 17"));
    EXPECT_EQ(line(17).consumer, "");
    use_dev_mem("\x7c\0\0\0\x3f\0\0\0\x01\0\0\0"s, 0x3f20'0000);
    EXPECT_THAT(refusal(open), HasSubstr("the device tree does not say"));
}

TEST_F(GpiomemPins, SaysWhyItCannotMapAndClaimsNoLine) {
    put("denied/gpiomem");
    EXPECT_THAT(refusal(open), HasSubstr("/dev/gpiomem: permission denied"));
    use_dev_mem(pi3_ranges_, 0x3f20'0000);
    put("denied/mem");
    EXPECT_THAT(refusal(open), HasSubstr("/dev/mem cannot be mapped (Permission denied"));
    EXPECT_TRUE(device("gpiochip0").lines.empty());
}

}  // namespace
}  // namespace aipled
