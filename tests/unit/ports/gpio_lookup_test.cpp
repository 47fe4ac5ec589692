#include "standin_test.hpp"

namespace aipled {
namespace {

class GpioLookup : public StandinTest {
protected:
    static std::string path_of(const std::string& gpiochip) {
        return inspect_gpio(gpiochip, {}).path;
    }
    static std::string refusal_of(const std::string& gpiochip, std::vector<LineId> ids = {}) {
        return refusal([&] { inspect_gpio(gpiochip, ids); });
    }
};

TEST_F(GpioLookup, FindsEveryPisHeaderAtAnyNumber) {
    put("dev/gpiochip0", R"({"label": "gpio-brcmstb@107d508500"})");
    put("dev/gpiochip5", R"({"label": "raspberrypi-exp-gpio"})");
    for (const std::string label : {"pinctrl-bcm2835", "pinctrl-bcm2711", "pinctrl-rp1"}) {
        put("dev/gpiochip4", R"({"label": ")" + label + "\"}");
        const GpioReport report = inspect_gpio("", {});
        EXPECT_EQ(report.path, "/dev/gpiochip4");
        EXPECT_EQ(report.label, label);
        pull("dev/gpiochip4");
    }
}

TEST_F(GpioLookup, ALinkToTheHeaderIsNotASecondController) {
    put("dev/gpiochip0", R"({"label": "pinctrl-rp1"})");
    link("dev/gpiochip4", "gpiochip0");
    EXPECT_EQ(path_of(""), "/dev/gpiochip0");
    EXPECT_EQ(inspect_gpio("gpiochip4", {}).label, "pinctrl-rp1");
}

TEST_F(GpioLookup, WithoutAHeaderTakesTheOnlyControllerAndNeverGuesses) {
    EXPECT_THAT(refusal_of(""), AllOf(HasSubstr("no GPIO controller"), HasSubstr("--simulate")));
    put("dev/gpiochip2", R"({"label": "ftdi-cbus"})");
    EXPECT_EQ(path_of(""), "/dev/gpiochip2");
    put("dev/gpiochip3", R"({"label": "cp210x"})");
    EXPECT_EQ(refusal_of(""),
              "there are several GPIO controllers; set gpiochip to one of /dev/gpiochip2 "
              "(ftdi-cbus), /dev/gpiochip3 (cp210x)");
}

TEST_F(GpioLookup, TakesALabelANameOrAPath) {
    put("dev/gpiochip0");
    put("dev/gpiochip1", R"({"label": "cp210x"})");
    for (const char* word : {"cp210x", "gpiochip1", "/dev/gpiochip1"}) {
        EXPECT_EQ(path_of(word), "/dev/gpiochip1");
    }
    EXPECT_THAT(refusal_of("ftdi"),
                AllOf(HasSubstr("no GPIO controller is labelled \"ftdi\""), HasSubstr("(cp210x)")));
    EXPECT_THAT(refusal_of("gpiochip7"), HasSubstr("/dev/gpiochip7 does not exist"));
    put("dev/gpiochip2", R"({"label": "cp210x"})");
    EXPECT_THAT(refusal_of("cp210x"), HasSubstr("several GPIO controllers are labelled"));
}

TEST_F(GpioLookup, RefusesWhatIsNotAController) {
    put("dev/ttyAMA0", R"({"kind": "uart"})");
    put("notes");
    EXPECT_THAT(refusal_of("/dev/ttyAMA0"), HasSubstr("is not a GPIO controller"));
    EXPECT_THAT(refusal_of(folder_ / "notes"), HasSubstr("is not a GPIO controller"));
}

TEST_F(GpioLookup, AForbiddenHeaderIsReportedAndNotPassedOver) {
    put("dev/gpiochip0");
    put("dev/gpiochip1", R"({"label": "raspberrypi-exp-gpio"})");
    put("denied/gpiochip0");
    EXPECT_THAT(refusal_of(""), HasSubstr("/dev/gpiochip0: permission denied"));
    pull("denied/gpiochip0");
    put("denied/gpiochip1");
    EXPECT_EQ(path_of(""), "/dev/gpiochip0");
}

TEST_F(GpioLookup, ANameWinsOverTheOffsetWhereTheControllerHasIt) {
    put("dev/gpiochip0", R"({"names": ["ID_SDA", "GPIO17"]})");
    put("busy/gpiochip0.0", "zero");
    put("busy/gpiochip0.1", "one");
    put("busy/gpiochip0.18", "");
    const std::vector<LineId> ids{{{}, "ID_SDA"}, {17, "GPIO17"}, {18, "GPIO18"}, {19}};
    const auto lines = inspect_gpio("", ids).lines;
    EXPECT_EQ(lines.at(0).holder, "zero");
    EXPECT_EQ(lines.at(1).holder, "one");
    EXPECT_EQ(lines.at(2).holder, "the kernel");
    EXPECT_EQ(lines.at(3).holder, "");
    EXPECT_TRUE(device("gpiochip0").lines.empty());
}

TEST_F(GpioLookup, NamesALineThatIsMissingAmbiguousOrGivenTwice) {
    put("dev/gpiochip0", R"({"names": ["NC", "NC", "SPI_MOSI"]})");
    EXPECT_THAT(refusal_of("", {{54}}), HasSubstr("has no line 54"));
    EXPECT_THAT(refusal_of("", {{{}, "SPI_MOSO"}}), HasSubstr("did you mean \"SPI_MOSI\""));
    EXPECT_THAT(refusal_of("", {{{}, "NC"}}), HasSubstr("has 2 lines named \"NC\""));
    EXPECT_THAT(refusal_of("", {{2}, {{}, "SPI_MOSI"}}),
                HasSubstr("GPIO2 and SPI_MOSI are both line 2"));
}

}  // namespace
}  // namespace aipled
