// What the relatives' rows and boards ask of the config.

#include "snippets.hpp"

namespace aipled {
namespace {

// As the other snippets, each is five lines long.
const std::string kitchen = "[display.kitchen]\nchip='tm1637'\nclk=1\ndio=2\n\n";

TEST(Tm1637Config, RefusesWhatBelongsToAnotherChip) {
    expect_mistake(kitchen + "stb=3", 6, "this chip has clk and dio");
    expect_mistake(kitchen + "board='sure-32x8'", 6, "not the tm1637");
    expect_mistake(kitchen + "rows=3", 6, "only to the aip33092");
    expect_mistake(kitchen + "speed-khz=501", 6, "from 1 to 500");
    expect_mistake(kitchen + "digits=7", 6, "from 1 to 6");
    expect_mistake(panel + "board='six-digit'", 6, "is for the tm1637, not the aip1651");
}

TEST(Tm1637Config, SharesItsClockWithItsKinAndNotItsData) {
    EXPECT_NO_THROW(parsed(kitchen + "[display.b]\nchip='aip1651'\nclk=1\ndio=3"));
    expect_mistake(kitchen + "[display.b]\nchip='tm1637'\nclk=1\ndio=2", 9, "need a dio each");
}

TEST(Tm1637Config, HasKeysOnlyWhenTheyAreAskedFor) {
    EXPECT_FALSE(only_display(kitchen).keypad.has_value());
    for (const char* request : {"scan-keys=true", "keys=['a']", "key-order=[16]"}) {
        const KeypadConfig keypad =
            only_display(kitchen + request)
                .keypad.value_or(KeypadConfig{.scan = false, .names = {""}});
        EXPECT_TRUE(keypad.scan) << request;
        EXPECT_EQ(keypad.names.back(), "K2-KS8");
    }
    expect_mistake(kitchen + "input-device=true", 6, "needs names");
}

}  // namespace
}  // namespace aipled
