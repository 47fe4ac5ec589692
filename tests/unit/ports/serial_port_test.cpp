#include <fcntl.h>
#include <sys/file.h>
#include <termios.h>

#include "standin_test.hpp"
#include "system/descriptor.hpp"

namespace aipled {
namespace {

using namespace std::chrono_literals;

class SerialPort : public StandinTest {
protected:
    SerialPort() {
        put("dev/ttyAMA0", R"({"kind": "uart"})");
        link("dev/serial0", "ttyAMA0");
    }

    void give_quirk(const std::string& quirk) {
        put("dev/ttyAMA0", R"({"kind": "uart", "quirks": [")" + quirk + "\"]}");
    }
    static std::unique_ptr<Serial> open() { return open_serial("/dev/serial0"); }

    // A terminal would act on all but the first.
    const std::vector<std::uint8_t> bytes_{0x08, 0x0a, 0x0d, 0x11, 0x13, 0xff};
};

TEST_F(SerialPort, SendsRawBytesThroughALinkWhateverTheSettingsWere) {
    const auto port = open();
    port->write(bytes_);
    port->drain();
    EXPECT_EQ(port->error(), 0);
    EXPECT_EQ(device("ttyAMA0").sent, bytes_);
}

TEST_F(SerialPort, DrainWaitsOutTheBitsEvenIfTheDriverDoesNot) {
    const auto port = open();
    const Nanos start = real_clock().now();
    port->write(bytes_);
    port->write(bytes_);
    const Nanos end = port->drain();
    EXPECT_GE(end - start, 6875us);
    EXPECT_LE(end, real_clock().now());
}

TEST_F(SerialPort, DrainAllowsForAUsbAdaptersOwnBuffer) {
    put("dev/ttyUSB0", R"({"kind": "uart"})");
    const auto port = open_serial("/dev/ttyUSB0");
    const Nanos start = real_clock().now();
    port->write(bytes_);
    EXPECT_GE(port->drain() - start, 3437us + 2ms);
}

TEST_F(SerialPort, TheMiniUartIsRefusedWithBothWaysOut) {
    give_quirk("no-parity");
    EXPECT_THAT(refusal(open), AllOf(HasSubstr("/dev/serial0"), HasSubstr("parity"),
                                     HasSubstr("mini UART"), HasSubstr("PL011"), HasSubstr("sda")));
    EXPECT_FALSE(device("ttyAMA0").exclusive);
}

TEST_F(SerialPort, ABaudRateThatDidNotTakeIsNoticed) {
    give_quirk("slow");
    EXPECT_THAT(refusal(open), HasSubstr("did not take 19200 baud"));
}

TEST_F(SerialPort, ADriverThatTakesNoSettingsIsNotTakenForTheMiniUart) {
    give_quirk("fixed");
    EXPECT_THAT(refusal(open), HasSubstr("/dev/serial0 cannot be used (Invalid argument)"));
}

TEST_F(SerialPort, AnAdapterThatHangsUpWhileItIsSetUpIsNotTakenForTheMiniUart) {
    give_quirk("hangs-up");
    EXPECT_THAT(refusal(open), HasSubstr("/dev/serial0 cannot be used (Input/output error)"));
}

TEST_F(SerialPort, HoldsBothKindsOfLockUntilItCloses) {
    const Descriptor other(::open("/dev/ttyAMA0", O_RDWR));
    auto port = open();
    EXPECT_TRUE(device("ttyAMA0").exclusive);
    EXPECT_NE(flock(other.get(), LOCK_EX | LOCK_NB), 0);
    port.reset();
    EXPECT_FALSE(device("ttyAMA0").exclusive);
    EXPECT_EQ(flock(other.get(), LOCK_EX | LOCK_NB), 0);
}

TEST_F(SerialPort, APortThatAnotherHasLockedKeepsItsSettings) {
    const Descriptor other(::open("/dev/ttyAMA0", O_RDWR));
    ASSERT_EQ(flock(other.get(), LOCK_EX), 0);
    EXPECT_THAT(refusal(open), HasSubstr("/dev/serial0 is in use by"));
    termios settings{};
    ASSERT_EQ(tcgetattr(other.get(), &settings), 0);
    EXPECT_NE(settings.c_oflag & OPOST, 0U);
    EXPECT_NE(settings.c_cflag & CRTSCTS, 0U);
}

TEST_F(SerialPort, APortThatAnotherHasMadeExclusiveIsInUse) {
    put("busy/ttyAMA0");
    EXPECT_THAT(refusal(open), HasSubstr("is in use by another program"));
}

TEST_F(SerialPort, NoDescriptorOutlivesAnExec) {
    const auto port = open();
    unsigned found = 0;
    for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd")) {
        std::error_code error;
        if (std::filesystem::read_symlink(entry, error) == "/dev/ttyAMA0") {
            ++found;
            EXPECT_EQ(fcntl(std::stoi(entry.path().filename()), F_GETFD), FD_CLOEXEC);
        }
    }
    EXPECT_GE(found, 2U);
}

TEST_F(SerialPort, NamesADeviceThatIsMissingForbiddenOrNoUart) {
    put("dev/gpiochip0");
    EXPECT_THAT(refusal([] { open_serial("/dev/gpiochip0"); }), HasSubstr("not a serial port"));
    EXPECT_TRUE(standin::report().opened.empty());
    put("denied/ttyAMA0");
    EXPECT_THAT(refusal(open), HasSubstr("/dev/serial0: permission denied"));
    pull("dev/ttyAMA0");
    EXPECT_THAT(refusal(open), HasSubstr("/dev/serial0 does not exist"));
}

TEST_F(SerialPort, APulledAdapterIsAnErrorInWriteOrInDrain) {
    auto port = open();
    pull("dev/ttyAMA0");
    port->write(bytes_);
    EXPECT_EQ(port->error(), EIO);

    put("dev/ttyAMA0", R"({"kind": "uart"})");
    port = open();
    port->write(bytes_);
    pull("dev/ttyAMA0");
    port->drain();
    EXPECT_EQ(port->error(), EIO);
}

TEST_F(SerialPort, AStalledQueueIsAnErrorAndNotAHang) {
    give_quirk("stalled");
    auto port = open();
    port->write(bytes_);
    port->drain();
    EXPECT_EQ(port->error(), ETIMEDOUT);
}

TEST_F(SerialPort, ACommandThatIsCutShortIsAnError) {
    give_quirk("stalled");
    const auto port = open();
    port->write(std::vector<std::uint8_t>(17));
    EXPECT_EQ(port->error(), EAGAIN);
}

}  // namespace
}  // namespace aipled
