<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- On each display's object while the chips are simulated. -->
  <interface name="io.aipled1.Simulator">
    <!-- Presses a key, given by its number or its name, or several as in "1+2", and returns when
         they are up again. On a chip that tells one key at a time, a press waits for the one
         before. Options, in milliseconds: hold (default 80) and bounce (default 0). With
         scan-keys = false in the config it fails with io.aipled1.Error.InvalidArgument. -->
    <method name="Press">
      <arg name="key" type="s" direction="in"/>
      <arg name="options" type="a{sv}" direction="in"/>
    </method>

    <!-- Causes a fault: "power-cycle", "unplug", "plug" or "stuck-low"; "flip-bit", "extra-clock",
         "lost-clock" or "crash" (the driver dies and starts anew), each amount clocks from now;
         "slow-line" with a rise time of amount microseconds; "heat" to amount degrees Celsius.
         Options: amount (default 0) and tile (from 1, the default). -->
    <method name="Inject">
      <arg name="fault" type="s" direction="in"/>
      <arg name="options" type="a{sv}" direction="in"/>
    </method>

    <!-- What the simulated chips light, read back through the board's wiring. A chip that is dark
         gives zeros, and one that is being written shows parts of two frames, like a real one. -->
    <method name="GetLeds">
      <arg name="frame" type="ay" direction="out">
        <annotation name="org.gtk.GDBus.C.ForceGVariant" value="true"/>
      </arg>
      <arg name="indicators" type="as" direction="out"/>
    </method>

    <!-- For each tile: ram (ay: 144 bytes, one a GRID, but an address on the AiP1632C and
         TM1638 and an LED on the AiP33092, then zeros), lit (b), intensity (u: sixteenths of duty, or the
         AiP33092's microamps), blinking (b), clocks (t), breaches (t) of the datasheet's rules,
         last-breach (s) and longest-dark-usec (t). -->
    <method name="GetChips">
      <arg name="chips" type="aa{sv}" direction="out"/>
    </method>
  </interface>
</node>
