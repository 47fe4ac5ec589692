#include "standin_test.hpp"

namespace aipled {
namespace {

class SpidevPort : public StandinTest {
protected:
    SpidevPort() { put("dev/spidev0.0", R"({"kind": "spidev"})"); }

    static std::unique_ptr<Spi> open() { return open_spidev("/dev/spidev0.0", {true, 500'000}); }

    const std::vector<std::uint8_t> bytes_{0x5a, 0xff, 0x04, 0x5d};
};

TEST_F(SpidevPort, SendsInTheModeAndAtTheSpeedAskedFor) {
    open()->transfer(bytes_);
    EXPECT_EQ(device("spidev0.0").sent, bytes_);
    EXPECT_EQ(device("spidev0.0").spi_mode, 3U);
    EXPECT_EQ(device("spidev0.0").spi_hertz, 500'000U);
    open_spidev("/dev/spidev0.0", {false, 1'000})->transfer(bytes_);
    EXPECT_EQ(device("spidev0.0").spi_mode, 0U);
    EXPECT_EQ(device("spidev0.0").spi_hertz, 1'000U);
}

TEST_F(SpidevPort, KeepsItsSpeedWhenAnotherProgramChangesTheNodes) {
    const auto port = open();
    open_spidev("/dev/spidev0.0", {true, 8'000'000});
    port->transfer(bytes_);
    EXPECT_EQ(device("spidev0.0").spi_hertz, 500'000U);
}

TEST_F(SpidevPort, RefusesAControllerThatLacksTheModeOrWouldRunFaster) {
    for (const std::string quirk : {"no-mode-3", "fast"}) {
        pull("dev/spidev0.0");
        put("dev/spidev0.0", R"({"kind": "spidev", "quirks": [")" + quirk + "\"]}");
        EXPECT_THAT(refusal(open), HasSubstr("did not take SPI mode 3 at 500 kHz or less"));
    }
}

TEST_F(SpidevPort, SaysHowToGetTheNode) {
    pull("dev/spidev0.0");
    EXPECT_THAT(refusal(open), AllOf(HasSubstr("does not exist"), HasSubstr("dtparam=spi=on")));
    put("dev/spidev0.0", R"({"kind": "uart"})");
    EXPECT_THAT(refusal(open), HasSubstr("/dev/spidev0.0 cannot be used"));
}

TEST_F(SpidevPort, TheFirstErrorStaysAndNothingMoreIsSent) {
    const auto port = open();
    port->transfer(std::vector<std::uint8_t>(4097));
    port->transfer(bytes_);
    EXPECT_EQ(port->error(), EMSGSIZE);
    EXPECT_TRUE(device("spidev0.0").sent.empty());
}

}  // namespace
}  // namespace aipled
