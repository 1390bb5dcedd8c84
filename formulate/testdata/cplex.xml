<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="model.mps"
   solutionName="incumbent"
   solutionIndex="-1"
   objectiveValue="3.5"
   solutionTypeValue="3"
   solutionTypeString="primal"
   solutionStatusValue="101"
   solutionStatusString="integer optimal solution"
   solutionMethodString="mip"
   primalFeasible="1"
   dualFeasible="1"
   writeLevel="1"/>
 <quality
   maxIntInfeas="0"
   maxPrimalInfeas="0"/>
 <linearConstraints>
  <constraint name="r1" index="0" slack="0"/>
  <constraint name="r2" index="1" slack="0"/>
  <constraint name="r3" index="2" slack="0"/>
  <constraint name="r4" index="3" slack="0"/>
  <constraint name="r5" index="4" slack="0"/>
  <constraint name="r6" index="5" slack="0"/>
 </linearConstraints>
 <variables>
  <variable name="x1" index="0" value="1"/>
  <variable name="x2" index="1" value="1"/>
  <variable name="x3" index="2" value="-0"/>
  <variable name="f4" index="3" value="1"/>
  <variable name="f5" index="4" value="1"/>
  <variable name="f6" index="5" value="0"/>
 </variables>
</CPLEXSolution>
