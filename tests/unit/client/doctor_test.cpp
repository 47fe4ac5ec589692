#include <gtest/gtest.h>

#include <fstream>

#include "client/doctor/checks.hpp"

namespace aipled::client {
namespace {

using namespace std::string_literals;
namespace fs = std::filesystem;

class Doctor : public testing::Test {
protected:
    void SetUp() override {
        std::string name = fs::temp_directory_path() / "aipled-doctor-XXXXXX";
        ASSERT_NE(mkdtemp(name.data()), nullptr);
        root = name;
        put("etc/passwd", "root:x:0:0::/root:/bin/sh\npi:x:1000:1000::/home/pi:/bin/sh\n");
        put("etc/group", "aipled-x:x:7:pi\naipled:x:990:pia,pi\n");
        log_in("1000", "20 990");
        be_board("brcm,bcm2711");
    }
    void TearDown() override { fs::remove_all(root); }

    void put(const std::string& path, const std::string& text = "") const {
        fs::create_directories((root / path).parent_path());
        std::ofstream{root / path} << text;
    }
    void link(const std::string& path, const std::string& target) const {
        fs::create_directories((root / path).parent_path());
        fs::create_symlink(target, root / path);
    }
    void log_in(const std::string& user, const std::string& groups) const {
        put("proc/self/status",
            "Uid:\t" + user + '\t' + user + "\nGid:\t1000\t1000\nGroups:\t" + groups + " \n");
    }
    void be_board(const std::string& soc) const {
        put("proc/device-tree/compatible", "some,board\0"s + soc + '\0');
    }
    void plug_serial0(const std::string& name) const {
        put("dev/" + name);
        link("dev/serial0", name);
    }

    /// What is not ok, a line each.
    static std::string amiss(const Findings& findings) {
        std::string text;
        for (const Finding& finding : findings) {
            EXPECT_EQ(finding.advice.empty(), finding.level == Finding::Level::ok)
                << finding.message;
            if (finding.level != Finding::Level::ok) {
                text += std::string{name_of(finding.level)} + ' ' + finding.check + ": " +
                        finding.message + " -> " + finding.advice + '\n';
            }
        }
        return text;
    }

    std::string about_devices(const std::string& keys, bool daemon_runs = false) const {
        Findings findings;
        const auto inspect = [&](const std::string& gpiochip, std::span<const LineId> lines) {
            if (!gpio_error.empty()) {
                throw PortError{gpio_error};
            }
            GpioReport report;
            for (const LineId& line : lines) {
                report.lines.push_back(
                    {line.offset == 23U && gpiochip.empty() ? holder_of_23 : ""});
            }
            return report;
        };
        check_devices(parse_config("[display.x]\n" + keys, "test.toml").displays.at(0), daemon_runs,
                      System{root}, inspect, findings);
        return amiss(findings);
    }

    std::string about_daemon(const std::string& check) const {
        Findings findings;
        check_daemon(daemon, System{root}, findings);
        std::erase_if(findings, [&](const Finding& finding) { return finding.check != check; });
        return amiss(findings);
    }

    fs::path root;
    std::string holder_of_23;
    std::string gpio_error;
    DaemonReport daemon{.info = DaemonInfo{.realtime = true},
                        .displays = {{.name = "x",
                                      .chip = "aip1616",
                                      .traits = {"takes-spidev"},
                                      .port = "gpiod",
                                      .max_speed_khz = 500,
                                      .speed_khz = 450,
                                      .health = "ok",
                                      .brightness = 100,
                                      .power = true}}};
};

testing::AssertionResult says(const std::string& text, std::initializer_list<const char*> parts) {
    for (const char* part : parts) {
        if (text.find(part) == std::string::npos) {
            return testing::AssertionFailure() << '"' << part << "\" is not in: " << text;
        }
    }
    return testing::AssertionSuccess();
}

constexpr const char* on_serial0 = "chip = 'aip1652'\ndevice = '/dev/serial0'";
constexpr const char* on_lines = "chip = 'aip1651'\nclk = 23\ndio = 24";

TEST_F(Doctor, FindsNothingWrongWithAFreePl011) {
    plug_serial0("ttyAMA0");
    put("sys/class/tty/console/active", "tty1 ttyAMA01\n");
    EXPECT_EQ(about_devices(on_serial0), "");
}

TEST_F(Doctor, NamesBothWaysOutOfTheMiniUart) {
    plug_serial0("ttyS0");
    EXPECT_TRUE(says(about_devices(on_serial0),
                     {"problem serial", "mini UART", "parity", "PL011", "sda ="}));
    be_board("allwinner,sun50i-h6");
    EXPECT_EQ(about_devices(on_serial0), "");
}

TEST_F(Doctor, NamesTheHeadersUartOnAPi5) {
    be_board("brcm,bcm2712");
    EXPECT_TRUE(
        says(about_devices(on_serial0), {"problem device", "does not exist", "/dev/ttyAMA0"}));
    plug_serial0("ttyAMA10");
    EXPECT_TRUE(says(about_devices(on_serial0),
                     {"problem serial", "debug connector", "/dev/ttyAMA0", "dtparam=uart0=on"}));
    EXPECT_TRUE(says(about_devices("chip = 'aip1652'\ndevice = '/dev/ttyAMA10'"), {"note serial"}));
}

TEST_F(Doctor, SeesAUartThatBluetoothHas) {
    put("dev/ttyAMA0");
    link("dev/serial1", "ttyAMA0");
    EXPECT_TRUE(says(about_devices("chip = 'aip1652'\ndevice = '/dev/ttyAMA0'"),
                     {"problem serial", "Bluetooth"}));
}

TEST_F(Doctor, SeesTheKernelsConsoleOnThePort) {
    plug_serial0("ttyAMA0");
    put("sys/class/tty/console/active", "ttyAMA0 tty1\n");
    EXPECT_TRUE(
        says(about_devices(on_serial0), {"problem serial", "serial console", "cmdline.txt"}));
}

TEST_F(Doctor, SeesALoginPromptOnThePort) {
    plug_serial0("ttyAMA0");
    link("run/systemd/units/invocation:serial-getty@ttyAMA0.service", "0123abcd");
    EXPECT_TRUE(says(about_devices(on_serial0), {"problem serial", "serial-getty@ttyAMA0"}));
}

TEST_F(Doctor, NamesWhoHoldsALine) {
    EXPECT_EQ(about_devices(on_lines), "");
    holder_of_23 = "w1-gpio";
    EXPECT_TRUE(
        says(about_devices(on_lines, true), {"problem line", "GPIO23 is in use by \"w1-gpio\""}));
}

TEST_F(Doctor, MindsOurOwnHoldOnlyIfTheDaemonIsNotThere) {
    holder_of_23 = "aipled";
    EXPECT_EQ(about_devices(on_lines, true), "");
    EXPECT_TRUE(says(about_devices(on_lines, false), {"problem line", "not on this bus"}));
}

TEST_F(Doctor, TellsOfALineThatTilesShareOnce) {
    holder_of_23 = "spi0";
    const std::string text = about_devices(
        "chip = 'aip33092'\nscl = 23\nsda = 6\ntile = [{address = 0}, {address = 1, x = 16}]");
    EXPECT_EQ(std::count(text.begin(), text.end(), '\n'), 1) << text;
}

TEST_F(Doctor, DoesNotBlameTheSetUpForItsOwnLackOfRights) {
    gpio_error = "no line 23; choose another";
    EXPECT_EQ(about_devices(on_lines), "problem line: no line 23 -> choose another\n");
    // Not even root can open this.
    link("dev/gpiochip0", "nowhere");
    EXPECT_TRUE(says(about_devices(on_lines), {"note line", "sudo ledctl doctor"}));
}

TEST_F(Doctor, LooksForEachPinOnItsOwnController) {
    holder_of_23 = "w1-gpio";
    const std::string chip = "chip = 'aip1651'\ndio = { gpiochip = 'other', line = 23 }\n";
    EXPECT_EQ(about_devices(chip + "clk = 22"), "");
    EXPECT_TRUE(says(about_devices(chip + "clk = 23"), {"problem line", "w1-gpio"}));
}

TEST_F(Doctor, KnowsWhatTheFasterPortsNeed) {
    EXPECT_TRUE(says(about_devices("chip = 'aip1616'\nport = 'spidev'\ndevice = '/dev/spidev0.0'"),
                     {"problem device", "dtparam=spi=on"}));
    EXPECT_EQ(about_devices(on_lines + "\nport = 'gpiomem'"s), "");
    be_board("brcm,bcm2712");
    EXPECT_TRUE(says(about_devices(on_lines + "\nport = 'gpiomem'"s), {"problem device", "gpiod"}));
}

TEST_F(Doctor, TellsJoiningTheGroupFromLoggingInAgain) {
    EXPECT_EQ(about_daemon("group"), "");
    log_in("1000", "7 20");
    EXPECT_TRUE(says(about_daemon("group"), {"problem", "after this login began"}));
    put("etc/group", "aipled:x:990:pia\n");
    EXPECT_TRUE(says(about_daemon("group"), {"problem", "usermod -aG aipled"}));
    log_in("0", "");
    EXPECT_EQ(about_daemon("group"), "");
    put("etc/group");
    EXPECT_TRUE(says(about_daemon("group"), {"problem", "no group", "scripts/install"}));
}

TEST_F(Doctor, BelievesTheBusOverTheGroupFile) {
    daemon.allowed = false;
    EXPECT_TRUE(says(about_daemon("group"), {"problem", "bus policy"}));
    daemon.allowed = true;
    put("etc/group");
    EXPECT_EQ(about_daemon("group"), "");
}

TEST_F(Doctor, NeedsRealTimeOnlyForABitBangedUart) {
    EXPECT_EQ(about_daemon("realtime"), "");
    daemon.info = DaemonInfo{.realtime = false};
    EXPECT_TRUE(says(about_daemon("realtime"), {"note realtime", "rtprio"}));
    daemon.displays[0].traits = {"needs-realtime"};
    EXPECT_TRUE(says(about_daemon("realtime"), {"problem realtime"}));
}

TEST_F(Doctor, BlamesTheKernelIfTheServiceHasNoRealTime) {
    daemon.info = DaemonInfo{.realtime = false};
    link("run/systemd/units/invocation:aipledd.service", "0123abcd");
    EXPECT_TRUE(says(about_daemon("realtime"), {"CONFIG_RT_GROUP_SCHED", "rt_group_sched=0"}));
    daemon.address.user = true;
    EXPECT_TRUE(says(about_daemon("realtime"), {"rtprio"}));
    put("proc/self/limits", "Max realtime priority     49     49\n");
    EXPECT_TRUE(says(about_daemon("realtime"), {"CONFIG_RT_GROUP_SCHED"}));
}

TEST_F(Doctor, ReadsTheLimitThatAUsersDaemonWouldGet) {
    daemon = {.address = {.user = true}};
    put("proc/self/limits", "Max nice priority  5  5\nMax realtime priority     0     0\n");
    EXPECT_TRUE(says(about_daemon("realtime"), {"note realtime"}));
    put("proc/self/limits", "Max realtime priority     49     49\n");
    EXPECT_EQ(about_daemon("realtime"), "");
}

TEST_F(Doctor, NamesTheFasterPortsOfThisBoardAndChip) {
    EXPECT_EQ(about_daemon("speed"), "");
    daemon.displays[0].speed_khz = 30;
    EXPECT_TRUE(says(about_daemon("speed"), {"note speed", "30 of 500 kHz", "gpiomem", "spidev"}));
    be_board("brcm,bcm2712");
    EXPECT_TRUE(says(about_daemon("speed"), {"spidev"}));
    EXPECT_FALSE(says(about_daemon("speed"), {"gpiomem"}));
    be_board("brcm,bcm2835");
    daemon.displays[0].traits = {"slows-itself"};
    EXPECT_TRUE(says(about_daemon("speed"), {"gpiomem", "capacitors"}));
    EXPECT_FALSE(says(about_daemon("speed"), {"spidev"}));
}

}  // namespace
}  // namespace aipled::client
