<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-brisance">
    <comment>Brisance scene</comment>
    <sub-class-of type="application/json"/>
    <icon name="brisance"/>
    <glob pattern="*.brisance"/>
  </mime-type>
</mime-info>
