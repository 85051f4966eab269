name: Report on a device
description: Tell us how wpd does on your phone, camera or player, whether it works or not.
title: 'Device: '
body:
  - type: markdown
    attributes:
      value: |
        wpd is tested on emulated devices, so a report from a real one is of use even if every step passes.

        Plug the device in, unlock it, and run:

        ```sh
        wpd doctor --self-test --report report.txt
        ```

        This writes about 17 MB to one new folder on the device, and removes it. On a device that takes no files, it
        reads one that is there and keeps nothing of it. If wpd cannot open the device, run
        `wpd doctor --report report.txt` instead.

        The report holds no serial number and none of your file names. The output of `--trace` holds both.
  - type: input
    id: device
    attributes:
      label: Device
      description: Its maker, model and system version, and the USB mode that it is in.
      placeholder: Pixel 8, Android 15, File transfer
    validations:
      required: true
  - type: textarea
    id: report
    attributes:
      label: Report
      description: The contents of report.txt.
      render: text
    validations:
      required: true
  - type: textarea
    id: problem
    attributes:
      label: What went wrong, if anything
      description: The command, what it printed, and what the device showed. Say if you had to plug it in again.
