<!DOCTYPE qtractorSession>
<session name="check">
 <properties>
  <directory>$HOME</directory>
  <sample-rate>48000</sample-rate>
  <tempo>120</tempo>
 </properties>
 <devices>
  <audio-engine>
   <audio-bus name="Master" mode="duplex"><channels>2</channels></audio-bus>
  </audio-engine>
 </devices>
 <tracks>
  <track type="audio" name="song">
   <properties><input-bus>Master</input-bus><output-bus>Master</output-bus></properties>
   <view><height>96</height></view>
   <clips>
    <clip name="song">
     <properties><start>0</start><offset>0</offset><length>1056000</length></properties>
     <audio-clip><filename>song.wav</filename></audio-clip>
    </clip>
   </clips>
   <plugins>
    <plugin type="CLAP">
     <filename>$HOME/.clap/Widthpot.clap</filename>
     <index>1</index>
     <activated>1</activated>
    </plugin>
   </plugins>
  </track>
 </tracks>
</session>
