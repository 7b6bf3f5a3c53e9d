<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:cim="http://iec.ch/TC57/CIM100#" xmlns:md="http://iec.ch/TC57/61970-552/ModelDescription/1#">
<md:FullModel rdf:about="urn:uuid:a721f24d-64e2-53b7-99d8-c8d18593ab9f">
  <md:Model.created>2026-01-01T00:00:00Z</md:Model.created>
  <md:Model.scenarioTime>2026-01-15T17:00:00Z</md:Model.scenarioTime>
  <md:Model.description>An invented grid</md:Model.description>
  <md:Model.version>1</md:Model.version>
  <md:Model.modelingAuthoritySet>urn:hsop:example</md:Model.modelingAuthoritySet>
  <md:Model.profile>http://iec.ch/TC57/ns/CIM/CoreEquipment-EU/3.0</md:Model.profile>
</md:FullModel>
<cim:BaseVoltage rdf:ID="_e3461f78-bcbe-5009-901e-2673aa40a4c7">
  <cim:IdentifiedObject.mRID>e3461f78-bcbe-5009-901e-2673aa40a4c7</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>110 kV</cim:IdentifiedObject.name>
  <cim:BaseVoltage.nominalVoltage>110</cim:BaseVoltage.nominalVoltage>
</cim:BaseVoltage>
<cim:BaseVoltage rdf:ID="_012a1995-061f-5cd7-b94d-894f17da8a86">
  <cim:IdentifiedObject.mRID>012a1995-061f-5cd7-b94d-894f17da8a86</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>20 kV</cim:IdentifiedObject.name>
  <cim:BaseVoltage.nominalVoltage>20</cim:BaseVoltage.nominalVoltage>
</cim:BaseVoltage>
<cim:GeographicalRegion rdf:ID="_e849cbbe-4849-513d-ad34-56b72cf3a0f7">
  <cim:IdentifiedObject.mRID>e849cbbe-4849-513d-ad34-56b72cf3a0f7</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>Country</cim:IdentifiedObject.name>
</cim:GeographicalRegion>
<cim:SubGeographicalRegion rdf:ID="_8538bb1f-9abb-5c3b-b9aa-73c701ddd628">
  <cim:IdentifiedObject.mRID>8538bb1f-9abb-5c3b-b9aa-73c701ddd628</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>District</cim:IdentifiedObject.name>
  <cim:SubGeographicalRegion.Region rdf:resource="#_e849cbbe-4849-513d-ad34-56b72cf3a0f7"/>
</cim:SubGeographicalRegion>
<cim:OperationalLimitType rdf:ID="_a85204aa-e035-5535-9494-32a2f0ff5256">
  <cim:IdentifiedObject.mRID>a85204aa-e035-5535-9494-32a2f0ff5256</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>PATL</cim:IdentifiedObject.name>
  <cim:OperationalLimitType.isInfiniteDuration>true</cim:OperationalLimitType.isInfiniteDuration>
</cim:OperationalLimitType>
<cim:Substation rdf:ID="_e517544f-fb77-5ece-927c-e275e83af30a">
  <cim:IdentifiedObject.mRID>e517544f-fb77-5ece-927c-e275e83af30a</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_8538bb1f-9abb-5c3b-b9aa-73c701ddd628"/>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_c412ded6-d078-561e-aa2e-bfbeb7ab5b50">
  <cim:IdentifiedObject.mRID>c412ded6-d078-561e-aa2e-bfbeb7ab5b50</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 110 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_e517544f-fb77-5ece-927c-e275e83af30a"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_e3461f78-bcbe-5009-901e-2673aa40a4c7"/>
</cim:VoltageLevel>
<cim:VoltageLevel rdf:ID="_a9a7cf20-b34a-5b4e-ba42-ea1a999a9165">
  <cim:IdentifiedObject.mRID>a9a7cf20-b34a-5b4e-ba42-ea1a999a9165</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 20 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_e517544f-fb77-5ece-927c-e275e83af30a"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
</cim:VoltageLevel>
<cim:ConnectivityNode rdf:ID="_f36bab88-afec-5db5-b023-ddd105ad916e">
  <cim:IdentifiedObject.mRID>f36bab88-afec-5db5-b023-ddd105ad916e</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 110 kV bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_c412ded6-d078-561e-aa2e-bfbeb7ab5b50"/>
</cim:ConnectivityNode>
<cim:ConnectivityNode rdf:ID="_7baf3afb-a51b-52ea-92a6-b982668f8b17">
  <cim:IdentifiedObject.mRID>7baf3afb-a51b-52ea-92a6-b982668f8b17</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 20 kV bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_a9a7cf20-b34a-5b4e-ba42-ea1a999a9165"/>
</cim:ConnectivityNode>
<cim:RegulatingControl rdf:ID="_7dc89bf4-bcc9-5a22-9f1f-8177812ec7c8">
  <cim:IdentifiedObject.mRID>7dc89bf4-bcc9-5a22-9f1f-8177812ec7c8</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 infeed control</cim:IdentifiedObject.name>
  <cim:RegulatingControl.Terminal rdf:resource="#_4853c786-cb3b-5337-976e-0486afba0032"/>
  <cim:RegulatingControl.mode rdf:resource="http://iec.ch/TC57/CIM100#RegulatingControlModeKind.voltage"/>
</cim:RegulatingControl>
<cim:ExternalNetworkInjection rdf:ID="_d57cf06e-2b8b-51b1-9109-1da6d840234a">
  <cim:IdentifiedObject.mRID>d57cf06e-2b8b-51b1-9109-1da6d840234a</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 infeed</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_c412ded6-d078-561e-aa2e-bfbeb7ab5b50"/>
  <cim:RegulatingCondEq.RegulatingControl rdf:resource="#_7dc89bf4-bcc9-5a22-9f1f-8177812ec7c8"/>
  <cim:ExternalNetworkInjection.governorSCD>0</cim:ExternalNetworkInjection.governorSCD>
  <cim:ExternalNetworkInjection.minP>-100</cim:ExternalNetworkInjection.minP>
  <cim:ExternalNetworkInjection.maxP>100</cim:ExternalNetworkInjection.maxP>
  <cim:ExternalNetworkInjection.minQ>-100</cim:ExternalNetworkInjection.minQ>
  <cim:ExternalNetworkInjection.maxQ>100</cim:ExternalNetworkInjection.maxQ>
</cim:ExternalNetworkInjection>
<cim:Terminal rdf:ID="_4853c786-cb3b-5337-976e-0486afba0032">
  <cim:IdentifiedObject.mRID>4853c786-cb3b-5337-976e-0486afba0032</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 infeed T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_d57cf06e-2b8b-51b1-9109-1da6d840234a"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_f36bab88-afec-5db5-b023-ddd105ad916e"/>
</cim:Terminal>
<cim:PowerTransformer rdf:ID="_e22287d3-fcfc-5b8d-9bc4-7d3bd8667a34">
  <cim:IdentifiedObject.mRID>e22287d3-fcfc-5b8d-9bc4-7d3bd8667a34</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 transformer</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_e517544f-fb77-5ece-927c-e275e83af30a"/>
</cim:PowerTransformer>
<cim:Terminal rdf:ID="_307e820e-4558-5a7b-b404-9f82c3887689">
  <cim:IdentifiedObject.mRID>307e820e-4558-5a7b-b404-9f82c3887689</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 transformer T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_e22287d3-fcfc-5b8d-9bc4-7d3bd8667a34"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_f36bab88-afec-5db5-b023-ddd105ad916e"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_ebb2b53f-5268-5403-b451-e362ab51f590">
  <cim:IdentifiedObject.mRID>ebb2b53f-5268-5403-b451-e362ab51f590</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 transformer T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_e22287d3-fcfc-5b8d-9bc4-7d3bd8667a34"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_7baf3afb-a51b-52ea-92a6-b982668f8b17"/>
</cim:Terminal>
<cim:PowerTransformerEnd rdf:ID="_caea30e8-2777-5814-af84-16085a7ec5d6">
  <cim:IdentifiedObject.mRID>caea30e8-2777-5814-af84-16085a7ec5d6</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 transformer end 1</cim:IdentifiedObject.name>
  <cim:TransformerEnd.endNumber>1</cim:TransformerEnd.endNumber>
  <cim:TransformerEnd.Terminal rdf:resource="#_307e820e-4558-5a7b-b404-9f82c3887689"/>
  <cim:PowerTransformerEnd.PowerTransformer rdf:resource="#_e22287d3-fcfc-5b8d-9bc4-7d3bd8667a34"/>
  <cim:PowerTransformerEnd.ratedS>25</cim:PowerTransformerEnd.ratedS>
  <cim:PowerTransformerEnd.ratedU>110</cim:PowerTransformerEnd.ratedU>
  <cim:PowerTransformerEnd.r>1.36</cim:PowerTransformerEnd.r>
  <cim:PowerTransformerEnd.x>58.1</cim:PowerTransformerEnd.x>
  <cim:PowerTransformerEnd.g>1.2000000000000002e-06</cim:PowerTransformerEnd.g>
  <cim:PowerTransformerEnd.b>-1.5e-06</cim:PowerTransformerEnd.b>
</cim:PowerTransformerEnd>
<cim:PowerTransformerEnd rdf:ID="_2e293e55-e06f-5c5f-af19-f6b3bd44e0b2">
  <cim:IdentifiedObject.mRID>2e293e55-e06f-5c5f-af19-f6b3bd44e0b2</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 transformer end 2</cim:IdentifiedObject.name>
  <cim:TransformerEnd.endNumber>2</cim:TransformerEnd.endNumber>
  <cim:TransformerEnd.Terminal rdf:resource="#_ebb2b53f-5268-5403-b451-e362ab51f590"/>
  <cim:PowerTransformerEnd.PowerTransformer rdf:resource="#_e22287d3-fcfc-5b8d-9bc4-7d3bd8667a34"/>
  <cim:PowerTransformerEnd.ratedS>25</cim:PowerTransformerEnd.ratedS>
  <cim:PowerTransformerEnd.ratedU>20</cim:PowerTransformerEnd.ratedU>
  <cim:PowerTransformerEnd.r>0</cim:PowerTransformerEnd.r>
  <cim:PowerTransformerEnd.x>0</cim:PowerTransformerEnd.x>
  <cim:PowerTransformerEnd.g>-0.0</cim:PowerTransformerEnd.g>
  <cim:PowerTransformerEnd.b>0</cim:PowerTransformerEnd.b>
</cim:PowerTransformerEnd>
<cim:ConnectivityNode rdf:ID="_c28a3736-a0bf-504f-a122-917205935bba">
  <cim:IdentifiedObject.mRID>c28a3736-a0bf-504f-a122-917205935bba</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A1 cable head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_a9a7cf20-b34a-5b4e-ba42-ea1a999a9165"/>
</cim:ConnectivityNode>
<cim:Breaker rdf:ID="_c76741e2-dbee-57ee-9ed9-8bdcf913b668">
  <cim:IdentifiedObject.mRID>c76741e2-dbee-57ee-9ed9-8bdcf913b668</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A1 switch</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_a9a7cf20-b34a-5b4e-ba42-ea1a999a9165"/>
  <cim:Switch.normalOpen>false</cim:Switch.normalOpen>
</cim:Breaker>
<cim:Terminal rdf:ID="_2f7d3f8c-7b65-5701-820e-9f6d96304d93">
  <cim:IdentifiedObject.mRID>2f7d3f8c-7b65-5701-820e-9f6d96304d93</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A1 switch T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_c76741e2-dbee-57ee-9ed9-8bdcf913b668"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_7baf3afb-a51b-52ea-92a6-b982668f8b17"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_4a892535-935e-597c-9d72-c4633e6b46af">
  <cim:IdentifiedObject.mRID>4a892535-935e-597c-9d72-c4633e6b46af</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A1 switch T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_c76741e2-dbee-57ee-9ed9-8bdcf913b668"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_c28a3736-a0bf-504f-a122-917205935bba"/>
</cim:Terminal>
<cim:Substation rdf:ID="_0cb1f8cb-3351-5cb5-b9ed-f654e9c128f2">
  <cim:IdentifiedObject.mRID>0cb1f8cb-3351-5cb5-b9ed-f654e9c128f2</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A1</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_8538bb1f-9abb-5c3b-b9aa-73c701ddd628"/>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_cdf5ba32-7abc-5f35-b3d6-6a82d4ec2fc6">
  <cim:IdentifiedObject.mRID>cdf5ba32-7abc-5f35-b3d6-6a82d4ec2fc6</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A1 20 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_0cb1f8cb-3351-5cb5-b9ed-f654e9c128f2"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
</cim:VoltageLevel>
<cim:ConnectivityNode rdf:ID="_d89c5c24-d227-52c7-8f33-c0d9e3df3f4f">
  <cim:IdentifiedObject.mRID>d89c5c24-d227-52c7-8f33-c0d9e3df3f4f</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A1 bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_cdf5ba32-7abc-5f35-b3d6-6a82d4ec2fc6"/>
</cim:ConnectivityNode>
<cim:ACLineSegment rdf:ID="_4ff45597-5878-5c47-8e6d-95377849df22">
  <cim:IdentifiedObject.mRID>4ff45597-5878-5c47-8e6d-95377849df22</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A1 cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>2.556</cim:Conductor.length>
  <cim:ACLineSegment.r>0.52644</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.29644</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.000201887</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_631dcd2e-e489-52dc-a308-b1febc3ceefe">
  <cim:IdentifiedObject.mRID>631dcd2e-e489-52dc-a308-b1febc3ceefe</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A1 cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_4ff45597-5878-5c47-8e6d-95377849df22"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_c28a3736-a0bf-504f-a122-917205935bba"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_940f1c36-58fb-5b33-95cc-e30d782c2fa3">
  <cim:IdentifiedObject.mRID>940f1c36-58fb-5b33-95cc-e30d782c2fa3</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A1 cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_4ff45597-5878-5c47-8e6d-95377849df22"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_d89c5c24-d227-52c7-8f33-c0d9e3df3f4f"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_f37b9057-d099-53dd-ae99-37678170820c">
  <cim:IdentifiedObject.mRID>f37b9057-d099-53dd-ae99-37678170820c</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A1 cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_631dcd2e-e489-52dc-a308-b1febc3ceefe"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_52d0c09b-7628-559b-83b9-618398c08a12">
  <cim:IdentifiedObject.mRID>52d0c09b-7628-559b-83b9-618398c08a12</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A1 cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_f37b9057-d099-53dd-ae99-37678170820c"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:ID="_ca350076-9c64-52fe-8272-0f787066f3af">
  <cim:IdentifiedObject.mRID>ca350076-9c64-52fe-8272-0f787066f3af</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A1 load</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_cdf5ba32-7abc-5f35-b3d6-6a82d4ec2fc6"/>
</cim:EnergyConsumer>
<cim:Terminal rdf:ID="_517db6e9-bd3a-5a5b-bd31-de2f474975e9">
  <cim:IdentifiedObject.mRID>517db6e9-bd3a-5a5b-bd31-de2f474975e9</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A1 load T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_ca350076-9c64-52fe-8272-0f787066f3af"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_d89c5c24-d227-52c7-8f33-c0d9e3df3f4f"/>
</cim:Terminal>
<cim:ConnectivityNode rdf:ID="_bbca72a0-a5f4-593a-9020-41b5c074fc40">
  <cim:IdentifiedObject.mRID>bbca72a0-a5f4-593a-9020-41b5c074fc40</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A2 cable head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_cdf5ba32-7abc-5f35-b3d6-6a82d4ec2fc6"/>
</cim:ConnectivityNode>
<cim:LoadBreakSwitch rdf:ID="_0ef85dce-092b-5f36-9a1e-8baa4492bea3">
  <cim:IdentifiedObject.mRID>0ef85dce-092b-5f36-9a1e-8baa4492bea3</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A2 switch</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_cdf5ba32-7abc-5f35-b3d6-6a82d4ec2fc6"/>
  <cim:Switch.normalOpen>false</cim:Switch.normalOpen>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:ID="_33b28ad1-5b77-5929-a15c-a4775ccccd00">
  <cim:IdentifiedObject.mRID>33b28ad1-5b77-5929-a15c-a4775ccccd00</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A2 switch T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_0ef85dce-092b-5f36-9a1e-8baa4492bea3"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_d89c5c24-d227-52c7-8f33-c0d9e3df3f4f"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_8f366624-5700-50f2-9513-361b39d4a002">
  <cim:IdentifiedObject.mRID>8f366624-5700-50f2-9513-361b39d4a002</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A2 switch T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_0ef85dce-092b-5f36-9a1e-8baa4492bea3"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_bbca72a0-a5f4-593a-9020-41b5c074fc40"/>
</cim:Terminal>
<cim:Substation rdf:ID="_66183839-132f-5de0-82e4-d218d59bdca4">
  <cim:IdentifiedObject.mRID>66183839-132f-5de0-82e4-d218d59bdca4</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A2</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_8538bb1f-9abb-5c3b-b9aa-73c701ddd628"/>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_2176bec0-36e0-5c80-bef6-aa97bd3e073b">
  <cim:IdentifiedObject.mRID>2176bec0-36e0-5c80-bef6-aa97bd3e073b</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A2 20 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_66183839-132f-5de0-82e4-d218d59bdca4"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
</cim:VoltageLevel>
<cim:ConnectivityNode rdf:ID="_262d4353-0d9b-5ca6-827b-ad48f3bafefa">
  <cim:IdentifiedObject.mRID>262d4353-0d9b-5ca6-827b-ad48f3bafefa</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A2 bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_2176bec0-36e0-5c80-bef6-aa97bd3e073b"/>
</cim:ConnectivityNode>
<cim:ACLineSegment rdf:ID="_6d638b9f-945e-5afc-86d8-c8f09a53066b">
  <cim:IdentifiedObject.mRID>6d638b9f-945e-5afc-86d8-c8f09a53066b</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A2 cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>2.026</cim:Conductor.length>
  <cim:ACLineSegment.r>0.4173</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.23498</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.000160031</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_52057225-c559-59e7-a7fd-e7cdbe972944">
  <cim:IdentifiedObject.mRID>52057225-c559-59e7-a7fd-e7cdbe972944</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A2 cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_6d638b9f-945e-5afc-86d8-c8f09a53066b"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_bbca72a0-a5f4-593a-9020-41b5c074fc40"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_68d355f9-82c9-50e1-aa53-a178f3ba5d76">
  <cim:IdentifiedObject.mRID>68d355f9-82c9-50e1-aa53-a178f3ba5d76</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A2 cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_6d638b9f-945e-5afc-86d8-c8f09a53066b"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_262d4353-0d9b-5ca6-827b-ad48f3bafefa"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_174bbc8c-2b8f-5940-bfc4-1aa165e3849e">
  <cim:IdentifiedObject.mRID>174bbc8c-2b8f-5940-bfc4-1aa165e3849e</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A2 cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_52057225-c559-59e7-a7fd-e7cdbe972944"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_c93a3333-c15e-5521-8b8a-ff74356dd537">
  <cim:IdentifiedObject.mRID>c93a3333-c15e-5521-8b8a-ff74356dd537</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A2 cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_174bbc8c-2b8f-5940-bfc4-1aa165e3849e"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:ID="_886c5a7b-0a05-5b2c-99d7-11ef317dc4ee">
  <cim:IdentifiedObject.mRID>886c5a7b-0a05-5b2c-99d7-11ef317dc4ee</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A2 load</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_2176bec0-36e0-5c80-bef6-aa97bd3e073b"/>
</cim:EnergyConsumer>
<cim:Terminal rdf:ID="_fc9e43a4-0a25-52ca-9a3e-72936ab57b32">
  <cim:IdentifiedObject.mRID>fc9e43a4-0a25-52ca-9a3e-72936ab57b32</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A2 load T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_886c5a7b-0a05-5b2c-99d7-11ef317dc4ee"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_262d4353-0d9b-5ca6-827b-ad48f3bafefa"/>
</cim:Terminal>
<cim:ConnectivityNode rdf:ID="_72cc4317-3111-5a1b-a225-c948a72a145c">
  <cim:IdentifiedObject.mRID>72cc4317-3111-5a1b-a225-c948a72a145c</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A3 cable head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_2176bec0-36e0-5c80-bef6-aa97bd3e073b"/>
</cim:ConnectivityNode>
<cim:LoadBreakSwitch rdf:ID="_d5fae1ac-bd76-5a71-9533-b44222d8a519">
  <cim:IdentifiedObject.mRID>d5fae1ac-bd76-5a71-9533-b44222d8a519</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A3 switch</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_2176bec0-36e0-5c80-bef6-aa97bd3e073b"/>
  <cim:Switch.normalOpen>false</cim:Switch.normalOpen>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:ID="_891822be-991d-5330-b6fa-d679c7049d67">
  <cim:IdentifiedObject.mRID>891822be-991d-5330-b6fa-d679c7049d67</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A3 switch T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_d5fae1ac-bd76-5a71-9533-b44222d8a519"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_262d4353-0d9b-5ca6-827b-ad48f3bafefa"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_99927d3f-09ae-53cb-b7ef-94bb9be6636e">
  <cim:IdentifiedObject.mRID>99927d3f-09ae-53cb-b7ef-94bb9be6636e</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A3 switch T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_d5fae1ac-bd76-5a71-9533-b44222d8a519"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_72cc4317-3111-5a1b-a225-c948a72a145c"/>
</cim:Terminal>
<cim:Substation rdf:ID="_c5628dd2-0e25-535c-8d76-0a7c9731d40f">
  <cim:IdentifiedObject.mRID>c5628dd2-0e25-535c-8d76-0a7c9731d40f</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A3</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_8538bb1f-9abb-5c3b-b9aa-73c701ddd628"/>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_d2734aa0-f70e-5c14-a0dc-a1910bb3fd2c">
  <cim:IdentifiedObject.mRID>d2734aa0-f70e-5c14-a0dc-a1910bb3fd2c</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A3 20 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_c5628dd2-0e25-535c-8d76-0a7c9731d40f"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
</cim:VoltageLevel>
<cim:ConnectivityNode rdf:ID="_edb70979-7054-5dec-9ba8-1d6f9f795855">
  <cim:IdentifiedObject.mRID>edb70979-7054-5dec-9ba8-1d6f9f795855</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A3 bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_d2734aa0-f70e-5c14-a0dc-a1910bb3fd2c"/>
</cim:ConnectivityNode>
<cim:ACLineSegment rdf:ID="_ab8c508e-7316-5535-af29-ed6f5a417bee">
  <cim:IdentifiedObject.mRID>ab8c508e-7316-5535-af29-ed6f5a417bee</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A3 cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>2.139</cim:Conductor.length>
  <cim:ACLineSegment.r>0.44065</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.24813</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.000168988</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_f21fa2f9-2b32-5541-8332-8f3a1a2b812e">
  <cim:IdentifiedObject.mRID>f21fa2f9-2b32-5541-8332-8f3a1a2b812e</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A3 cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_ab8c508e-7316-5535-af29-ed6f5a417bee"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_72cc4317-3111-5a1b-a225-c948a72a145c"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_551798a0-2022-5555-9fc2-16aa1517a905">
  <cim:IdentifiedObject.mRID>551798a0-2022-5555-9fc2-16aa1517a905</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A3 cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_ab8c508e-7316-5535-af29-ed6f5a417bee"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_edb70979-7054-5dec-9ba8-1d6f9f795855"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_82ee3e9a-645b-5a63-b8fa-27cbd823ece5">
  <cim:IdentifiedObject.mRID>82ee3e9a-645b-5a63-b8fa-27cbd823ece5</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A3 cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_f21fa2f9-2b32-5541-8332-8f3a1a2b812e"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_1b27ed83-cd69-563c-9b22-4c176a4eebd8">
  <cim:IdentifiedObject.mRID>1b27ed83-cd69-563c-9b22-4c176a4eebd8</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A3 cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_82ee3e9a-645b-5a63-b8fa-27cbd823ece5"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:ID="_9a3dfbde-aa3f-5f6b-a12d-6cf7f091530a">
  <cim:IdentifiedObject.mRID>9a3dfbde-aa3f-5f6b-a12d-6cf7f091530a</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A3 load</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_d2734aa0-f70e-5c14-a0dc-a1910bb3fd2c"/>
</cim:EnergyConsumer>
<cim:Terminal rdf:ID="_b8f9cc0e-1927-515d-aaaf-f90abbc7290b">
  <cim:IdentifiedObject.mRID>b8f9cc0e-1927-515d-aaaf-f90abbc7290b</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A3 load T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_9a3dfbde-aa3f-5f6b-a12d-6cf7f091530a"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_edb70979-7054-5dec-9ba8-1d6f9f795855"/>
</cim:Terminal>
<cim:ConnectivityNode rdf:ID="_00fb78af-466c-52c4-a687-229fe37b1ef2">
  <cim:IdentifiedObject.mRID>00fb78af-466c-52c4-a687-229fe37b1ef2</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 cable head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_d2734aa0-f70e-5c14-a0dc-a1910bb3fd2c"/>
</cim:ConnectivityNode>
<cim:LoadBreakSwitch rdf:ID="_d1ce9dd0-f6f7-585c-82d6-d2918df1fe22">
  <cim:IdentifiedObject.mRID>d1ce9dd0-f6f7-585c-82d6-d2918df1fe22</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 switch</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_d2734aa0-f70e-5c14-a0dc-a1910bb3fd2c"/>
  <cim:Switch.normalOpen>false</cim:Switch.normalOpen>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:ID="_7c8ab0fe-43e4-591a-923c-b9486d11cd11">
  <cim:IdentifiedObject.mRID>7c8ab0fe-43e4-591a-923c-b9486d11cd11</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 switch T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_d1ce9dd0-f6f7-585c-82d6-d2918df1fe22"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_edb70979-7054-5dec-9ba8-1d6f9f795855"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_d0b2b9bb-de34-5183-b76c-03da112ddb8c">
  <cim:IdentifiedObject.mRID>d0b2b9bb-de34-5183-b76c-03da112ddb8c</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 switch T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_d1ce9dd0-f6f7-585c-82d6-d2918df1fe22"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_00fb78af-466c-52c4-a687-229fe37b1ef2"/>
</cim:Terminal>
<cim:Substation rdf:ID="_4bf428a2-b80d-5025-bce2-8531c4f85031">
  <cim:IdentifiedObject.mRID>4bf428a2-b80d-5025-bce2-8531c4f85031</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_8538bb1f-9abb-5c3b-b9aa-73c701ddd628"/>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_edf6c00b-d866-5ee4-af2c-29588b63072f">
  <cim:IdentifiedObject.mRID>edf6c00b-d866-5ee4-af2c-29588b63072f</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 20 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_4bf428a2-b80d-5025-bce2-8531c4f85031"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
</cim:VoltageLevel>
<cim:ConnectivityNode rdf:ID="_e54642e0-06f9-5bda-b09b-1161edbd3855">
  <cim:IdentifiedObject.mRID>e54642e0-06f9-5bda-b09b-1161edbd3855</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_edf6c00b-d866-5ee4-af2c-29588b63072f"/>
</cim:ConnectivityNode>
<cim:ACLineSegment rdf:ID="_b74729f3-e285-56ea-908e-edc91361c929">
  <cim:IdentifiedObject.mRID>b74729f3-e285-56ea-908e-edc91361c929</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>2.48</cim:Conductor.length>
  <cim:ACLineSegment.r>0.51083</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.28765</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.0001959</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_417af6f3-39b2-5c53-bef4-d27d235afa07">
  <cim:IdentifiedObject.mRID>417af6f3-39b2-5c53-bef4-d27d235afa07</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_b74729f3-e285-56ea-908e-edc91361c929"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_00fb78af-466c-52c4-a687-229fe37b1ef2"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_8746cc63-bb2a-59b7-8db0-4fbc5f2deb34">
  <cim:IdentifiedObject.mRID>8746cc63-bb2a-59b7-8db0-4fbc5f2deb34</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_b74729f3-e285-56ea-908e-edc91361c929"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_e54642e0-06f9-5bda-b09b-1161edbd3855"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_d8136ae8-ae5b-5fee-9a78-1b940cbc6e73">
  <cim:IdentifiedObject.mRID>d8136ae8-ae5b-5fee-9a78-1b940cbc6e73</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_417af6f3-39b2-5c53-bef4-d27d235afa07"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_316b8ac8-50db-5769-89e8-42a5547af756">
  <cim:IdentifiedObject.mRID>316b8ac8-50db-5769-89e8-42a5547af756</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_d8136ae8-ae5b-5fee-9a78-1b940cbc6e73"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:ID="_d4e3303e-1f31-5048-bcae-93c88818ef68">
  <cim:IdentifiedObject.mRID>d4e3303e-1f31-5048-bcae-93c88818ef68</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 load</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_edf6c00b-d866-5ee4-af2c-29588b63072f"/>
</cim:EnergyConsumer>
<cim:Terminal rdf:ID="_c106fe0f-fa0d-5ad5-b444-d9885c65ed8a">
  <cim:IdentifiedObject.mRID>c106fe0f-fa0d-5ad5-b444-d9885c65ed8a</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 load T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_d4e3303e-1f31-5048-bcae-93c88818ef68"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_e54642e0-06f9-5bda-b09b-1161edbd3855"/>
</cim:Terminal>
<cim:ConnectivityNode rdf:ID="_35f11953-713d-5e09-a72a-c558bcff71ad">
  <cim:IdentifiedObject.mRID>35f11953-713d-5e09-a72a-c558bcff71ad</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B1 cable head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_a9a7cf20-b34a-5b4e-ba42-ea1a999a9165"/>
</cim:ConnectivityNode>
<cim:Breaker rdf:ID="_6e83080f-c454-56d4-857a-50c2c871a738">
  <cim:IdentifiedObject.mRID>6e83080f-c454-56d4-857a-50c2c871a738</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B1 switch</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_a9a7cf20-b34a-5b4e-ba42-ea1a999a9165"/>
  <cim:Switch.normalOpen>false</cim:Switch.normalOpen>
</cim:Breaker>
<cim:Terminal rdf:ID="_19cd0818-c6a4-5367-bf3a-37476a85fbf1">
  <cim:IdentifiedObject.mRID>19cd0818-c6a4-5367-bf3a-37476a85fbf1</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B1 switch T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_6e83080f-c454-56d4-857a-50c2c871a738"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_7baf3afb-a51b-52ea-92a6-b982668f8b17"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_4b6643f0-0c84-5ed2-b1f0-be7a497a2f71">
  <cim:IdentifiedObject.mRID>4b6643f0-0c84-5ed2-b1f0-be7a497a2f71</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B1 switch T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_6e83080f-c454-56d4-857a-50c2c871a738"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_35f11953-713d-5e09-a72a-c558bcff71ad"/>
</cim:Terminal>
<cim:Substation rdf:ID="_96002ff6-dee6-507c-919e-98174d5bb909">
  <cim:IdentifiedObject.mRID>96002ff6-dee6-507c-919e-98174d5bb909</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B1</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_8538bb1f-9abb-5c3b-b9aa-73c701ddd628"/>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_2e9cedf8-a662-5a49-a8bb-050634c5ea17">
  <cim:IdentifiedObject.mRID>2e9cedf8-a662-5a49-a8bb-050634c5ea17</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B1 20 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_96002ff6-dee6-507c-919e-98174d5bb909"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
</cim:VoltageLevel>
<cim:ConnectivityNode rdf:ID="_1f6af01f-b211-5317-a726-37a353548588">
  <cim:IdentifiedObject.mRID>1f6af01f-b211-5317-a726-37a353548588</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B1 bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_2e9cedf8-a662-5a49-a8bb-050634c5ea17"/>
</cim:ConnectivityNode>
<cim:ACLineSegment rdf:ID="_c7946d99-3de0-5dc4-8ffe-b98f8fe4f601">
  <cim:IdentifiedObject.mRID>c7946d99-3de0-5dc4-8ffe-b98f8fe4f601</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B1 cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>2.096</cim:Conductor.length>
  <cim:ACLineSegment.r>0.43172</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.24311</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.000165564</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_74729c3c-6722-53e3-955f-86409f8fb42b">
  <cim:IdentifiedObject.mRID>74729c3c-6722-53e3-955f-86409f8fb42b</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B1 cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_c7946d99-3de0-5dc4-8ffe-b98f8fe4f601"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_35f11953-713d-5e09-a72a-c558bcff71ad"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_886d76f1-48b1-5c3d-ab3f-3e12df118831">
  <cim:IdentifiedObject.mRID>886d76f1-48b1-5c3d-ab3f-3e12df118831</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B1 cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_c7946d99-3de0-5dc4-8ffe-b98f8fe4f601"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_1f6af01f-b211-5317-a726-37a353548588"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_ee86b5d0-7ead-5a26-a88b-5ed466434f21">
  <cim:IdentifiedObject.mRID>ee86b5d0-7ead-5a26-a88b-5ed466434f21</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B1 cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_74729c3c-6722-53e3-955f-86409f8fb42b"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_4c65ea76-8493-5281-bcbb-cc64f9bad72b">
  <cim:IdentifiedObject.mRID>4c65ea76-8493-5281-bcbb-cc64f9bad72b</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B1 cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_ee86b5d0-7ead-5a26-a88b-5ed466434f21"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:ID="_862d26aa-9926-57f9-afad-4677829812c6">
  <cim:IdentifiedObject.mRID>862d26aa-9926-57f9-afad-4677829812c6</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B1 load</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_2e9cedf8-a662-5a49-a8bb-050634c5ea17"/>
</cim:EnergyConsumer>
<cim:Terminal rdf:ID="_a2d9af17-d1dc-5225-8ffc-067d7f7dbda2">
  <cim:IdentifiedObject.mRID>a2d9af17-d1dc-5225-8ffc-067d7f7dbda2</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B1 load T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_862d26aa-9926-57f9-afad-4677829812c6"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_1f6af01f-b211-5317-a726-37a353548588"/>
</cim:Terminal>
<cim:ConnectivityNode rdf:ID="_cda0248d-abed-569f-b557-3445512b3c2c">
  <cim:IdentifiedObject.mRID>cda0248d-abed-569f-b557-3445512b3c2c</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B2 cable head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_2e9cedf8-a662-5a49-a8bb-050634c5ea17"/>
</cim:ConnectivityNode>
<cim:LoadBreakSwitch rdf:ID="_02429223-62a3-518f-b34b-20a6d9d2c76a">
  <cim:IdentifiedObject.mRID>02429223-62a3-518f-b34b-20a6d9d2c76a</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B2 switch</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_2e9cedf8-a662-5a49-a8bb-050634c5ea17"/>
  <cim:Switch.normalOpen>false</cim:Switch.normalOpen>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:ID="_c1c4c64b-b6d4-5c52-9e5c-9de80af33185">
  <cim:IdentifiedObject.mRID>c1c4c64b-b6d4-5c52-9e5c-9de80af33185</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B2 switch T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_02429223-62a3-518f-b34b-20a6d9d2c76a"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_1f6af01f-b211-5317-a726-37a353548588"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_142bb26c-6601-5862-8159-f446f00af404">
  <cim:IdentifiedObject.mRID>142bb26c-6601-5862-8159-f446f00af404</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B2 switch T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_02429223-62a3-518f-b34b-20a6d9d2c76a"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_cda0248d-abed-569f-b557-3445512b3c2c"/>
</cim:Terminal>
<cim:Substation rdf:ID="_5756b394-8776-5842-a954-6e8da0ecee8f">
  <cim:IdentifiedObject.mRID>5756b394-8776-5842-a954-6e8da0ecee8f</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B2</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_8538bb1f-9abb-5c3b-b9aa-73c701ddd628"/>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_855df1c1-2d30-5c33-888d-3851f41036c1">
  <cim:IdentifiedObject.mRID>855df1c1-2d30-5c33-888d-3851f41036c1</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B2 20 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_5756b394-8776-5842-a954-6e8da0ecee8f"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
</cim:VoltageLevel>
<cim:ConnectivityNode rdf:ID="_3840ae54-914e-536b-92c6-51cbd4f394d1">
  <cim:IdentifiedObject.mRID>3840ae54-914e-536b-92c6-51cbd4f394d1</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B2 bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_855df1c1-2d30-5c33-888d-3851f41036c1"/>
</cim:ConnectivityNode>
<cim:ACLineSegment rdf:ID="_df8cc0ab-d0f4-5a1f-b988-3523a1fa38f4">
  <cim:IdentifiedObject.mRID>df8cc0ab-d0f4-5a1f-b988-3523a1fa38f4</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B2 cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>2.635</cim:Conductor.length>
  <cim:ACLineSegment.r>0.54284</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.30568</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.000208176</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_27feaa08-1bde-5826-9d54-d7dcbdb2914f">
  <cim:IdentifiedObject.mRID>27feaa08-1bde-5826-9d54-d7dcbdb2914f</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B2 cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_df8cc0ab-d0f4-5a1f-b988-3523a1fa38f4"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_cda0248d-abed-569f-b557-3445512b3c2c"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_117da40c-429e-5e7d-8235-5d9cfd4f1fc6">
  <cim:IdentifiedObject.mRID>117da40c-429e-5e7d-8235-5d9cfd4f1fc6</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B2 cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_df8cc0ab-d0f4-5a1f-b988-3523a1fa38f4"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_3840ae54-914e-536b-92c6-51cbd4f394d1"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_90d919d3-ad7b-5593-acd8-a775be1010ee">
  <cim:IdentifiedObject.mRID>90d919d3-ad7b-5593-acd8-a775be1010ee</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B2 cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_27feaa08-1bde-5826-9d54-d7dcbdb2914f"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_0652045e-2f96-521e-8929-5a8e8a971fc2">
  <cim:IdentifiedObject.mRID>0652045e-2f96-521e-8929-5a8e8a971fc2</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B2 cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_90d919d3-ad7b-5593-acd8-a775be1010ee"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:ID="_fba814f1-11c1-5a0e-a03c-5860cbc5e574">
  <cim:IdentifiedObject.mRID>fba814f1-11c1-5a0e-a03c-5860cbc5e574</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B2 load</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_855df1c1-2d30-5c33-888d-3851f41036c1"/>
</cim:EnergyConsumer>
<cim:Terminal rdf:ID="_c67f99f7-1668-5708-b29f-788e97ed5c2d">
  <cim:IdentifiedObject.mRID>c67f99f7-1668-5708-b29f-788e97ed5c2d</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B2 load T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_fba814f1-11c1-5a0e-a03c-5860cbc5e574"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_3840ae54-914e-536b-92c6-51cbd4f394d1"/>
</cim:Terminal>
<cim:ConnectivityNode rdf:ID="_4a48310f-49c1-5df1-b0ed-dad41e373aab">
  <cim:IdentifiedObject.mRID>4a48310f-49c1-5df1-b0ed-dad41e373aab</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B3 cable head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_855df1c1-2d30-5c33-888d-3851f41036c1"/>
</cim:ConnectivityNode>
<cim:LoadBreakSwitch rdf:ID="_b899eeff-ee0f-5795-96aa-8f4d6caae5e1">
  <cim:IdentifiedObject.mRID>b899eeff-ee0f-5795-96aa-8f4d6caae5e1</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B3 switch</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_855df1c1-2d30-5c33-888d-3851f41036c1"/>
  <cim:Switch.normalOpen>false</cim:Switch.normalOpen>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:ID="_5b198d04-6499-5420-bbea-3aca41e1c7ba">
  <cim:IdentifiedObject.mRID>5b198d04-6499-5420-bbea-3aca41e1c7ba</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B3 switch T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_b899eeff-ee0f-5795-96aa-8f4d6caae5e1"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_3840ae54-914e-536b-92c6-51cbd4f394d1"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_ed53546a-9257-5aa1-bc94-c8a6559ce15e">
  <cim:IdentifiedObject.mRID>ed53546a-9257-5aa1-bc94-c8a6559ce15e</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B3 switch T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_b899eeff-ee0f-5795-96aa-8f4d6caae5e1"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_4a48310f-49c1-5df1-b0ed-dad41e373aab"/>
</cim:Terminal>
<cim:Substation rdf:ID="_2dcd99bc-417c-5dba-bbb5-5e72654db689">
  <cim:IdentifiedObject.mRID>2dcd99bc-417c-5dba-bbb5-5e72654db689</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B3</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_8538bb1f-9abb-5c3b-b9aa-73c701ddd628"/>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_80107aaf-7893-5dbc-bcc8-4e55aba41f4c">
  <cim:IdentifiedObject.mRID>80107aaf-7893-5dbc-bcc8-4e55aba41f4c</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B3 20 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_2dcd99bc-417c-5dba-bbb5-5e72654db689"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
</cim:VoltageLevel>
<cim:ConnectivityNode rdf:ID="_8a1c3971-7667-58e5-9ce0-f3f54090ba82">
  <cim:IdentifiedObject.mRID>8a1c3971-7667-58e5-9ce0-f3f54090ba82</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B3 bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_80107aaf-7893-5dbc-bcc8-4e55aba41f4c"/>
</cim:ConnectivityNode>
<cim:ACLineSegment rdf:ID="_d2b52990-e9ea-533f-aef9-14e5804cf479">
  <cim:IdentifiedObject.mRID>d2b52990-e9ea-533f-aef9-14e5804cf479</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B3 cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>1.852</cim:Conductor.length>
  <cim:ACLineSegment.r>0.38157</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.21487</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.000146331</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_146dc518-56f9-5e06-854e-0a35f1225b2d">
  <cim:IdentifiedObject.mRID>146dc518-56f9-5e06-854e-0a35f1225b2d</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B3 cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_d2b52990-e9ea-533f-aef9-14e5804cf479"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_4a48310f-49c1-5df1-b0ed-dad41e373aab"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_ac225d14-eee9-58de-afac-92dfa2145183">
  <cim:IdentifiedObject.mRID>ac225d14-eee9-58de-afac-92dfa2145183</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B3 cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_d2b52990-e9ea-533f-aef9-14e5804cf479"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_8a1c3971-7667-58e5-9ce0-f3f54090ba82"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_d6e4a4c1-1886-56bb-a365-69f1dfbecda6">
  <cim:IdentifiedObject.mRID>d6e4a4c1-1886-56bb-a365-69f1dfbecda6</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B3 cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_146dc518-56f9-5e06-854e-0a35f1225b2d"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_d67b8312-e43e-5242-b621-655329b22305">
  <cim:IdentifiedObject.mRID>d67b8312-e43e-5242-b621-655329b22305</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B3 cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_d6e4a4c1-1886-56bb-a365-69f1dfbecda6"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:ID="_5c09c008-342a-5841-b958-02d5a1717c1a">
  <cim:IdentifiedObject.mRID>5c09c008-342a-5841-b958-02d5a1717c1a</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B3 load</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_80107aaf-7893-5dbc-bcc8-4e55aba41f4c"/>
</cim:EnergyConsumer>
<cim:Terminal rdf:ID="_786146d9-42d6-560e-8492-2220e475ea5e">
  <cim:IdentifiedObject.mRID>786146d9-42d6-560e-8492-2220e475ea5e</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B3 load T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_5c09c008-342a-5841-b958-02d5a1717c1a"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_8a1c3971-7667-58e5-9ce0-f3f54090ba82"/>
</cim:Terminal>
<cim:ConnectivityNode rdf:ID="_72e56959-8ae8-5f31-8b8e-b3387d16ed4b">
  <cim:IdentifiedObject.mRID>72e56959-8ae8-5f31-8b8e-b3387d16ed4b</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 cable head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_80107aaf-7893-5dbc-bcc8-4e55aba41f4c"/>
</cim:ConnectivityNode>
<cim:LoadBreakSwitch rdf:ID="_7fd93088-a937-5cd4-aed8-f9d8bbeca61b">
  <cim:IdentifiedObject.mRID>7fd93088-a937-5cd4-aed8-f9d8bbeca61b</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 switch</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_80107aaf-7893-5dbc-bcc8-4e55aba41f4c"/>
  <cim:Switch.normalOpen>false</cim:Switch.normalOpen>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:ID="_bb1f10c2-bf97-5306-8993-de90bc565d7b">
  <cim:IdentifiedObject.mRID>bb1f10c2-bf97-5306-8993-de90bc565d7b</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 switch T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_7fd93088-a937-5cd4-aed8-f9d8bbeca61b"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_8a1c3971-7667-58e5-9ce0-f3f54090ba82"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_4845518f-3844-5813-af42-cb505a888b36">
  <cim:IdentifiedObject.mRID>4845518f-3844-5813-af42-cb505a888b36</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 switch T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_7fd93088-a937-5cd4-aed8-f9d8bbeca61b"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_72e56959-8ae8-5f31-8b8e-b3387d16ed4b"/>
</cim:Terminal>
<cim:Substation rdf:ID="_6186e6af-26c5-5a2a-bbe5-e56a2a5858fc">
  <cim:IdentifiedObject.mRID>6186e6af-26c5-5a2a-bbe5-e56a2a5858fc</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_8538bb1f-9abb-5c3b-b9aa-73c701ddd628"/>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_0ec8c437-c5d8-557b-9662-bf729ebe2e53">
  <cim:IdentifiedObject.mRID>0ec8c437-c5d8-557b-9662-bf729ebe2e53</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 20 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_6186e6af-26c5-5a2a-bbe5-e56a2a5858fc"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
</cim:VoltageLevel>
<cim:ConnectivityNode rdf:ID="_8c0ab473-5f7c-5d16-bbd0-b5da6abb78cb">
  <cim:IdentifiedObject.mRID>8c0ab473-5f7c-5d16-bbd0-b5da6abb78cb</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_0ec8c437-c5d8-557b-9662-bf729ebe2e53"/>
</cim:ConnectivityNode>
<cim:ACLineSegment rdf:ID="_3ae62cc7-ea09-5d44-99e1-ba6e3efe3b17">
  <cim:IdentifiedObject.mRID>3ae62cc7-ea09-5d44-99e1-ba6e3efe3b17</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>2.273</cim:Conductor.length>
  <cim:ACLineSegment.r>0.46823</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.26366</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.000179564</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_553abf96-2e99-57c3-a47c-f5db947f2688">
  <cim:IdentifiedObject.mRID>553abf96-2e99-57c3-a47c-f5db947f2688</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_3ae62cc7-ea09-5d44-99e1-ba6e3efe3b17"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_72e56959-8ae8-5f31-8b8e-b3387d16ed4b"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_04313943-02a3-55d9-ab23-04ef1ee638a0">
  <cim:IdentifiedObject.mRID>04313943-02a3-55d9-ab23-04ef1ee638a0</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_3ae62cc7-ea09-5d44-99e1-ba6e3efe3b17"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_8c0ab473-5f7c-5d16-bbd0-b5da6abb78cb"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_6f7b898f-75ed-59ce-a852-5ff1bfd899e6">
  <cim:IdentifiedObject.mRID>6f7b898f-75ed-59ce-a852-5ff1bfd899e6</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_553abf96-2e99-57c3-a47c-f5db947f2688"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_6c7d9356-a2b1-597f-95e2-95e82f143436">
  <cim:IdentifiedObject.mRID>6c7d9356-a2b1-597f-95e2-95e82f143436</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_6f7b898f-75ed-59ce-a852-5ff1bfd899e6"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:ID="_13387263-7a99-50bd-ba40-682f4d155c8e">
  <cim:IdentifiedObject.mRID>13387263-7a99-50bd-ba40-682f4d155c8e</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 load</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_0ec8c437-c5d8-557b-9662-bf729ebe2e53"/>
</cim:EnergyConsumer>
<cim:Terminal rdf:ID="_d0e98324-bc28-5fc0-9c2e-2e90c030db75">
  <cim:IdentifiedObject.mRID>d0e98324-bc28-5fc0-9c2e-2e90c030db75</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 load T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_13387263-7a99-50bd-ba40-682f4d155c8e"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_8c0ab473-5f7c-5d16-bbd0-b5da6abb78cb"/>
</cim:Terminal>
<cim:ConnectivityNode rdf:ID="_40706348-7a84-525b-86e5-4909211bf626">
  <cim:IdentifiedObject.mRID>40706348-7a84-525b-86e5-4909211bf626</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C1 cable head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_a9a7cf20-b34a-5b4e-ba42-ea1a999a9165"/>
</cim:ConnectivityNode>
<cim:Breaker rdf:ID="_016a6c97-8434-524a-a740-25f9ced4bbe6">
  <cim:IdentifiedObject.mRID>016a6c97-8434-524a-a740-25f9ced4bbe6</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C1 switch</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_a9a7cf20-b34a-5b4e-ba42-ea1a999a9165"/>
  <cim:Switch.normalOpen>false</cim:Switch.normalOpen>
</cim:Breaker>
<cim:Terminal rdf:ID="_9d97b898-c38c-5068-8fb6-6e6f7395f929">
  <cim:IdentifiedObject.mRID>9d97b898-c38c-5068-8fb6-6e6f7395f929</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C1 switch T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_016a6c97-8434-524a-a740-25f9ced4bbe6"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_7baf3afb-a51b-52ea-92a6-b982668f8b17"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_a9a25c1c-e3dc-51f9-9adb-435e5466bff3">
  <cim:IdentifiedObject.mRID>a9a25c1c-e3dc-51f9-9adb-435e5466bff3</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C1 switch T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_016a6c97-8434-524a-a740-25f9ced4bbe6"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_40706348-7a84-525b-86e5-4909211bf626"/>
</cim:Terminal>
<cim:Substation rdf:ID="_5fe995cf-1984-551a-bc17-96c31df3de9a">
  <cim:IdentifiedObject.mRID>5fe995cf-1984-551a-bc17-96c31df3de9a</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C1</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_8538bb1f-9abb-5c3b-b9aa-73c701ddd628"/>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_03e64bd2-d2ea-5c91-8470-12da84a5cbe6">
  <cim:IdentifiedObject.mRID>03e64bd2-d2ea-5c91-8470-12da84a5cbe6</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C1 20 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_5fe995cf-1984-551a-bc17-96c31df3de9a"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
</cim:VoltageLevel>
<cim:ConnectivityNode rdf:ID="_0dedc560-a391-546d-9730-d8c7f3cc3897">
  <cim:IdentifiedObject.mRID>0dedc560-a391-546d-9730-d8c7f3cc3897</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C1 bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_03e64bd2-d2ea-5c91-8470-12da84a5cbe6"/>
</cim:ConnectivityNode>
<cim:ACLineSegment rdf:ID="_721d8f21-7197-584e-b7c7-2be219509caf">
  <cim:IdentifiedObject.mRID>721d8f21-7197-584e-b7c7-2be219509caf</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C1 cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>2.637</cim:Conductor.length>
  <cim:ACLineSegment.r>0.54326</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.30591</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.000208337</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_7fe9190c-9cf9-5abc-a524-7d202f92a21a">
  <cim:IdentifiedObject.mRID>7fe9190c-9cf9-5abc-a524-7d202f92a21a</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C1 cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_721d8f21-7197-584e-b7c7-2be219509caf"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_40706348-7a84-525b-86e5-4909211bf626"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_95af8d26-c024-5736-9cf1-bdfced948e08">
  <cim:IdentifiedObject.mRID>95af8d26-c024-5736-9cf1-bdfced948e08</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C1 cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_721d8f21-7197-584e-b7c7-2be219509caf"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_0dedc560-a391-546d-9730-d8c7f3cc3897"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_ff1aa026-64db-5094-b75d-16fa8076879f">
  <cim:IdentifiedObject.mRID>ff1aa026-64db-5094-b75d-16fa8076879f</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C1 cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_7fe9190c-9cf9-5abc-a524-7d202f92a21a"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_0354c72e-1833-51b9-9415-4e8c1109795f">
  <cim:IdentifiedObject.mRID>0354c72e-1833-51b9-9415-4e8c1109795f</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C1 cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_ff1aa026-64db-5094-b75d-16fa8076879f"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:ID="_b77430a8-32a0-58b7-8052-afae5c2f565c">
  <cim:IdentifiedObject.mRID>b77430a8-32a0-58b7-8052-afae5c2f565c</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C1 load</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_03e64bd2-d2ea-5c91-8470-12da84a5cbe6"/>
</cim:EnergyConsumer>
<cim:Terminal rdf:ID="_288bf069-6ec8-53af-997c-250333f14e2f">
  <cim:IdentifiedObject.mRID>288bf069-6ec8-53af-997c-250333f14e2f</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C1 load T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_b77430a8-32a0-58b7-8052-afae5c2f565c"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_0dedc560-a391-546d-9730-d8c7f3cc3897"/>
</cim:Terminal>
<cim:ConnectivityNode rdf:ID="_2c064710-fe55-52c1-a332-90021d4b32a0">
  <cim:IdentifiedObject.mRID>2c064710-fe55-52c1-a332-90021d4b32a0</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C2 cable head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_03e64bd2-d2ea-5c91-8470-12da84a5cbe6"/>
</cim:ConnectivityNode>
<cim:LoadBreakSwitch rdf:ID="_4354d61d-35eb-50f9-892e-2a52e6cbc747">
  <cim:IdentifiedObject.mRID>4354d61d-35eb-50f9-892e-2a52e6cbc747</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C2 switch</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_03e64bd2-d2ea-5c91-8470-12da84a5cbe6"/>
  <cim:Switch.normalOpen>false</cim:Switch.normalOpen>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:ID="_49f8e51b-0d97-5bfc-b32a-84daaee81095">
  <cim:IdentifiedObject.mRID>49f8e51b-0d97-5bfc-b32a-84daaee81095</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C2 switch T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_4354d61d-35eb-50f9-892e-2a52e6cbc747"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_0dedc560-a391-546d-9730-d8c7f3cc3897"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_36e27e1d-583c-5433-acda-1965c4d95dfa">
  <cim:IdentifiedObject.mRID>36e27e1d-583c-5433-acda-1965c4d95dfa</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C2 switch T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_4354d61d-35eb-50f9-892e-2a52e6cbc747"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_2c064710-fe55-52c1-a332-90021d4b32a0"/>
</cim:Terminal>
<cim:Substation rdf:ID="_712e36a2-20c1-5dd0-9b1f-bb01bb03a898">
  <cim:IdentifiedObject.mRID>712e36a2-20c1-5dd0-9b1f-bb01bb03a898</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C2</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_8538bb1f-9abb-5c3b-b9aa-73c701ddd628"/>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_4ddc97bd-ccba-562f-86e1-767ad50798bb">
  <cim:IdentifiedObject.mRID>4ddc97bd-ccba-562f-86e1-767ad50798bb</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C2 20 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_712e36a2-20c1-5dd0-9b1f-bb01bb03a898"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
</cim:VoltageLevel>
<cim:ConnectivityNode rdf:ID="_bd940b44-be1d-59dc-91cf-8dbb81ff5ecb">
  <cim:IdentifiedObject.mRID>bd940b44-be1d-59dc-91cf-8dbb81ff5ecb</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C2 bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_4ddc97bd-ccba-562f-86e1-767ad50798bb"/>
</cim:ConnectivityNode>
<cim:ACLineSegment rdf:ID="_2038ff5f-310b-5c80-abc7-018d761e3957">
  <cim:IdentifiedObject.mRID>2038ff5f-310b-5c80-abc7-018d761e3957</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C2 cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>2.513</cim:Conductor.length>
  <cim:ACLineSegment.r>0.51763</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.29148</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.000198509</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_ff3c98bf-d6e7-57e2-8e63-a55f78a8c4d5">
  <cim:IdentifiedObject.mRID>ff3c98bf-d6e7-57e2-8e63-a55f78a8c4d5</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C2 cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_2038ff5f-310b-5c80-abc7-018d761e3957"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_2c064710-fe55-52c1-a332-90021d4b32a0"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_50a0b62f-e2b1-58c7-a9a4-c8601488f668">
  <cim:IdentifiedObject.mRID>50a0b62f-e2b1-58c7-a9a4-c8601488f668</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C2 cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_2038ff5f-310b-5c80-abc7-018d761e3957"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_bd940b44-be1d-59dc-91cf-8dbb81ff5ecb"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_6ea47597-0a0d-5506-8d81-a4a8cc1a0118">
  <cim:IdentifiedObject.mRID>6ea47597-0a0d-5506-8d81-a4a8cc1a0118</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C2 cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_ff3c98bf-d6e7-57e2-8e63-a55f78a8c4d5"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_4f590af4-6f75-5768-a4a8-85b9b03157d2">
  <cim:IdentifiedObject.mRID>4f590af4-6f75-5768-a4a8-85b9b03157d2</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C2 cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_6ea47597-0a0d-5506-8d81-a4a8cc1a0118"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:ID="_5a0e2822-ef55-54d3-ab54-2f74d75e2a09">
  <cim:IdentifiedObject.mRID>5a0e2822-ef55-54d3-ab54-2f74d75e2a09</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C2 load</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_4ddc97bd-ccba-562f-86e1-767ad50798bb"/>
</cim:EnergyConsumer>
<cim:Terminal rdf:ID="_d2feb216-0a24-5edc-8d16-a2c6cc6725c3">
  <cim:IdentifiedObject.mRID>d2feb216-0a24-5edc-8d16-a2c6cc6725c3</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C2 load T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_5a0e2822-ef55-54d3-ab54-2f74d75e2a09"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_bd940b44-be1d-59dc-91cf-8dbb81ff5ecb"/>
</cim:Terminal>
<cim:ConnectivityNode rdf:ID="_b2441bff-26e3-54c9-b703-3eb860695aa9">
  <cim:IdentifiedObject.mRID>b2441bff-26e3-54c9-b703-3eb860695aa9</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C3 cable head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_4ddc97bd-ccba-562f-86e1-767ad50798bb"/>
</cim:ConnectivityNode>
<cim:LoadBreakSwitch rdf:ID="_cacaaa7b-9338-5b8b-a9ef-672b60d71bea">
  <cim:IdentifiedObject.mRID>cacaaa7b-9338-5b8b-a9ef-672b60d71bea</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C3 switch</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_4ddc97bd-ccba-562f-86e1-767ad50798bb"/>
  <cim:Switch.normalOpen>false</cim:Switch.normalOpen>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:ID="_338444e5-a62a-51ba-8d23-bae3f2aac58f">
  <cim:IdentifiedObject.mRID>338444e5-a62a-51ba-8d23-bae3f2aac58f</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C3 switch T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_cacaaa7b-9338-5b8b-a9ef-672b60d71bea"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_bd940b44-be1d-59dc-91cf-8dbb81ff5ecb"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_9b363083-08aa-5d99-a124-00e728c60be7">
  <cim:IdentifiedObject.mRID>9b363083-08aa-5d99-a124-00e728c60be7</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C3 switch T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_cacaaa7b-9338-5b8b-a9ef-672b60d71bea"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_b2441bff-26e3-54c9-b703-3eb860695aa9"/>
</cim:Terminal>
<cim:Substation rdf:ID="_bf8a6f04-c992-5d98-916f-e948dc6e943f">
  <cim:IdentifiedObject.mRID>bf8a6f04-c992-5d98-916f-e948dc6e943f</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C3</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_8538bb1f-9abb-5c3b-b9aa-73c701ddd628"/>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_1867f6fa-69a0-5777-8b8d-c2a4e22db660">
  <cim:IdentifiedObject.mRID>1867f6fa-69a0-5777-8b8d-c2a4e22db660</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C3 20 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_bf8a6f04-c992-5d98-916f-e948dc6e943f"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
</cim:VoltageLevel>
<cim:ConnectivityNode rdf:ID="_595b86d6-55ba-5469-abf4-250e22b26f46">
  <cim:IdentifiedObject.mRID>595b86d6-55ba-5469-abf4-250e22b26f46</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C3 bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_1867f6fa-69a0-5777-8b8d-c2a4e22db660"/>
</cim:ConnectivityNode>
<cim:ACLineSegment rdf:ID="_3463bae3-905a-595b-979f-59d0c0462c8e">
  <cim:IdentifiedObject.mRID>3463bae3-905a-595b-979f-59d0c0462c8e</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C3 cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>1.888</cim:Conductor.length>
  <cim:ACLineSegment.r>0.38886</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.21897</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.000149127</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_5533fed7-f67d-512e-ac14-8dd2b8b0da64">
  <cim:IdentifiedObject.mRID>5533fed7-f67d-512e-ac14-8dd2b8b0da64</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C3 cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_3463bae3-905a-595b-979f-59d0c0462c8e"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_b2441bff-26e3-54c9-b703-3eb860695aa9"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_2ddcf688-d7cf-58e7-b346-36ca1aa4dcfc">
  <cim:IdentifiedObject.mRID>2ddcf688-d7cf-58e7-b346-36ca1aa4dcfc</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C3 cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_3463bae3-905a-595b-979f-59d0c0462c8e"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_595b86d6-55ba-5469-abf4-250e22b26f46"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_a9cd3f77-1150-5c45-81ca-2c9055c48c3a">
  <cim:IdentifiedObject.mRID>a9cd3f77-1150-5c45-81ca-2c9055c48c3a</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C3 cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_5533fed7-f67d-512e-ac14-8dd2b8b0da64"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_99c5de4d-3787-5c80-8111-e5c8f829eed9">
  <cim:IdentifiedObject.mRID>99c5de4d-3787-5c80-8111-e5c8f829eed9</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C3 cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_a9cd3f77-1150-5c45-81ca-2c9055c48c3a"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:ID="_59340572-a311-574c-ad2e-3c885622f971">
  <cim:IdentifiedObject.mRID>59340572-a311-574c-ad2e-3c885622f971</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C3 load</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_1867f6fa-69a0-5777-8b8d-c2a4e22db660"/>
</cim:EnergyConsumer>
<cim:Terminal rdf:ID="_fa96f56a-67e8-560d-9eae-6c9a23263fd3">
  <cim:IdentifiedObject.mRID>fa96f56a-67e8-560d-9eae-6c9a23263fd3</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C3 load T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_59340572-a311-574c-ad2e-3c885622f971"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_595b86d6-55ba-5469-abf4-250e22b26f46"/>
</cim:Terminal>
<cim:ConnectivityNode rdf:ID="_8469be2e-e5ec-578a-9673-675d1db794d0">
  <cim:IdentifiedObject.mRID>8469be2e-e5ec-578a-9673-675d1db794d0</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 cable head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_1867f6fa-69a0-5777-8b8d-c2a4e22db660"/>
</cim:ConnectivityNode>
<cim:LoadBreakSwitch rdf:ID="_52102f34-4cb6-5ab2-ae05-e05d6b841a41">
  <cim:IdentifiedObject.mRID>52102f34-4cb6-5ab2-ae05-e05d6b841a41</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 switch</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_1867f6fa-69a0-5777-8b8d-c2a4e22db660"/>
  <cim:Switch.normalOpen>false</cim:Switch.normalOpen>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:ID="_76dcb69a-04d8-5423-8669-5c1259126708">
  <cim:IdentifiedObject.mRID>76dcb69a-04d8-5423-8669-5c1259126708</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 switch T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_52102f34-4cb6-5ab2-ae05-e05d6b841a41"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_595b86d6-55ba-5469-abf4-250e22b26f46"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_ee99c0d2-820a-5d53-886d-69db401333f3">
  <cim:IdentifiedObject.mRID>ee99c0d2-820a-5d53-886d-69db401333f3</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 switch T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_52102f34-4cb6-5ab2-ae05-e05d6b841a41"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_8469be2e-e5ec-578a-9673-675d1db794d0"/>
</cim:Terminal>
<cim:Substation rdf:ID="_48b24e59-d7fa-5f7e-b7d8-e721371b3149">
  <cim:IdentifiedObject.mRID>48b24e59-d7fa-5f7e-b7d8-e721371b3149</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_8538bb1f-9abb-5c3b-b9aa-73c701ddd628"/>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_c541b9a8-9df4-55ca-9008-42c87f0068d7">
  <cim:IdentifiedObject.mRID>c541b9a8-9df4-55ca-9008-42c87f0068d7</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 20 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_48b24e59-d7fa-5f7e-b7d8-e721371b3149"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
</cim:VoltageLevel>
<cim:ConnectivityNode rdf:ID="_b6cc8ab2-367c-5c63-8cb2-257d5725bc4d">
  <cim:IdentifiedObject.mRID>b6cc8ab2-367c-5c63-8cb2-257d5725bc4d</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_c541b9a8-9df4-55ca-9008-42c87f0068d7"/>
</cim:ConnectivityNode>
<cim:ACLineSegment rdf:ID="_6d91f00f-03cd-5351-84a8-7beabe2cc813">
  <cim:IdentifiedObject.mRID>6d91f00f-03cd-5351-84a8-7beabe2cc813</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>2.624</cim:Conductor.length>
  <cim:ACLineSegment.r>0.54045</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.30433</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.00020726</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_5e5814f0-4222-50c1-a42a-1d399266af31">
  <cim:IdentifiedObject.mRID>5e5814f0-4222-50c1-a42a-1d399266af31</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_6d91f00f-03cd-5351-84a8-7beabe2cc813"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_8469be2e-e5ec-578a-9673-675d1db794d0"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_0b619a28-fb23-502b-acdf-670ce96b93b0">
  <cim:IdentifiedObject.mRID>0b619a28-fb23-502b-acdf-670ce96b93b0</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_6d91f00f-03cd-5351-84a8-7beabe2cc813"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_b6cc8ab2-367c-5c63-8cb2-257d5725bc4d"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_79e6ee64-55ca-5607-a16b-e83a2d6823ae">
  <cim:IdentifiedObject.mRID>79e6ee64-55ca-5607-a16b-e83a2d6823ae</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_5e5814f0-4222-50c1-a42a-1d399266af31"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_8424a28f-50a5-5c73-9733-1245c44247e1">
  <cim:IdentifiedObject.mRID>8424a28f-50a5-5c73-9733-1245c44247e1</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_79e6ee64-55ca-5607-a16b-e83a2d6823ae"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:ID="_0b52be5f-8a2c-50f6-8a40-61c57556450d">
  <cim:IdentifiedObject.mRID>0b52be5f-8a2c-50f6-8a40-61c57556450d</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 load</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_c541b9a8-9df4-55ca-9008-42c87f0068d7"/>
</cim:EnergyConsumer>
<cim:Terminal rdf:ID="_909ae45f-6454-5dcf-ba0d-0e345bbfab88">
  <cim:IdentifiedObject.mRID>909ae45f-6454-5dcf-ba0d-0e345bbfab88</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 load T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_0b52be5f-8a2c-50f6-8a40-61c57556450d"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_b6cc8ab2-367c-5c63-8cb2-257d5725bc4d"/>
</cim:Terminal>
<cim:ConnectivityNode rdf:ID="_f77b8668-7e92-567d-b059-4ab0cdcf1f04">
  <cim:IdentifiedObject.mRID>f77b8668-7e92-567d-b059-4ab0cdcf1f04</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D1 cable head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_a9a7cf20-b34a-5b4e-ba42-ea1a999a9165"/>
</cim:ConnectivityNode>
<cim:Breaker rdf:ID="_1c70f317-a3fa-538a-827c-80f5993b6dfa">
  <cim:IdentifiedObject.mRID>1c70f317-a3fa-538a-827c-80f5993b6dfa</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D1 switch</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_a9a7cf20-b34a-5b4e-ba42-ea1a999a9165"/>
  <cim:Switch.normalOpen>false</cim:Switch.normalOpen>
</cim:Breaker>
<cim:Terminal rdf:ID="_7be0eca3-e745-52e2-b7cf-d2114a0f9877">
  <cim:IdentifiedObject.mRID>7be0eca3-e745-52e2-b7cf-d2114a0f9877</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D1 switch T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_1c70f317-a3fa-538a-827c-80f5993b6dfa"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_7baf3afb-a51b-52ea-92a6-b982668f8b17"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_9511b50a-7657-5c69-948c-2da49f7d21f3">
  <cim:IdentifiedObject.mRID>9511b50a-7657-5c69-948c-2da49f7d21f3</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D1 switch T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_1c70f317-a3fa-538a-827c-80f5993b6dfa"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_f77b8668-7e92-567d-b059-4ab0cdcf1f04"/>
</cim:Terminal>
<cim:Substation rdf:ID="_cbf20115-c999-5d71-88c1-ecd8c35d6659">
  <cim:IdentifiedObject.mRID>cbf20115-c999-5d71-88c1-ecd8c35d6659</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D1</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_8538bb1f-9abb-5c3b-b9aa-73c701ddd628"/>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_37ce2acc-56a3-5b64-a5fd-2b15b470115e">
  <cim:IdentifiedObject.mRID>37ce2acc-56a3-5b64-a5fd-2b15b470115e</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D1 20 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_cbf20115-c999-5d71-88c1-ecd8c35d6659"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
</cim:VoltageLevel>
<cim:ConnectivityNode rdf:ID="_6202ad7f-f006-5e6c-85ab-48fcd9aff8e8">
  <cim:IdentifiedObject.mRID>6202ad7f-f006-5e6c-85ab-48fcd9aff8e8</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D1 bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_37ce2acc-56a3-5b64-a5fd-2b15b470115e"/>
</cim:ConnectivityNode>
<cim:ACLineSegment rdf:ID="_18122567-7c72-5332-973a-20b33c082968">
  <cim:IdentifiedObject.mRID>18122567-7c72-5332-973a-20b33c082968</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D1 cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>2.09</cim:Conductor.length>
  <cim:ACLineSegment.r>0.43058</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.24246</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.000165124</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_0b144cd2-42cf-57bd-a193-2578a623819d">
  <cim:IdentifiedObject.mRID>0b144cd2-42cf-57bd-a193-2578a623819d</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D1 cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_18122567-7c72-5332-973a-20b33c082968"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_f77b8668-7e92-567d-b059-4ab0cdcf1f04"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_16014144-4b25-5586-9fff-de9c675dbe4c">
  <cim:IdentifiedObject.mRID>16014144-4b25-5586-9fff-de9c675dbe4c</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D1 cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_18122567-7c72-5332-973a-20b33c082968"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_6202ad7f-f006-5e6c-85ab-48fcd9aff8e8"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_f79e6de0-853f-513c-a816-8ba1a384b0b5">
  <cim:IdentifiedObject.mRID>f79e6de0-853f-513c-a816-8ba1a384b0b5</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D1 cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_0b144cd2-42cf-57bd-a193-2578a623819d"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_daf90248-db4a-5aaa-8703-e59cbb7b2fa9">
  <cim:IdentifiedObject.mRID>daf90248-db4a-5aaa-8703-e59cbb7b2fa9</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D1 cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_f79e6de0-853f-513c-a816-8ba1a384b0b5"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:ID="_855a45e4-d26a-5ab9-8f90-f23a66ff84aa">
  <cim:IdentifiedObject.mRID>855a45e4-d26a-5ab9-8f90-f23a66ff84aa</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D1 load</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_37ce2acc-56a3-5b64-a5fd-2b15b470115e"/>
</cim:EnergyConsumer>
<cim:Terminal rdf:ID="_99a07671-0983-5462-9496-89af70c64b4a">
  <cim:IdentifiedObject.mRID>99a07671-0983-5462-9496-89af70c64b4a</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D1 load T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_855a45e4-d26a-5ab9-8f90-f23a66ff84aa"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_6202ad7f-f006-5e6c-85ab-48fcd9aff8e8"/>
</cim:Terminal>
<cim:ConnectivityNode rdf:ID="_bcf91608-bbc7-522e-8fad-7be3e1d58881">
  <cim:IdentifiedObject.mRID>bcf91608-bbc7-522e-8fad-7be3e1d58881</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D2 cable head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_37ce2acc-56a3-5b64-a5fd-2b15b470115e"/>
</cim:ConnectivityNode>
<cim:LoadBreakSwitch rdf:ID="_132cb3dc-418d-5727-9119-7159d66d0374">
  <cim:IdentifiedObject.mRID>132cb3dc-418d-5727-9119-7159d66d0374</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D2 switch</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_37ce2acc-56a3-5b64-a5fd-2b15b470115e"/>
  <cim:Switch.normalOpen>false</cim:Switch.normalOpen>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:ID="_c7e3f5fb-d94a-53e3-83f4-1d600a970e82">
  <cim:IdentifiedObject.mRID>c7e3f5fb-d94a-53e3-83f4-1d600a970e82</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D2 switch T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_132cb3dc-418d-5727-9119-7159d66d0374"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_6202ad7f-f006-5e6c-85ab-48fcd9aff8e8"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_ed6c4322-4497-5390-a248-066f7c2b04f1">
  <cim:IdentifiedObject.mRID>ed6c4322-4497-5390-a248-066f7c2b04f1</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D2 switch T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_132cb3dc-418d-5727-9119-7159d66d0374"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_bcf91608-bbc7-522e-8fad-7be3e1d58881"/>
</cim:Terminal>
<cim:Substation rdf:ID="_fd38b4e6-9097-5241-84d0-d2409b44b5fc">
  <cim:IdentifiedObject.mRID>fd38b4e6-9097-5241-84d0-d2409b44b5fc</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D2</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_8538bb1f-9abb-5c3b-b9aa-73c701ddd628"/>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_d7d0d76e-5a40-586d-94af-edad77b93f63">
  <cim:IdentifiedObject.mRID>d7d0d76e-5a40-586d-94af-edad77b93f63</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D2 20 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_fd38b4e6-9097-5241-84d0-d2409b44b5fc"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
</cim:VoltageLevel>
<cim:ConnectivityNode rdf:ID="_29ca26d9-0bfc-5ae6-8263-e2d26b5e7f2c">
  <cim:IdentifiedObject.mRID>29ca26d9-0bfc-5ae6-8263-e2d26b5e7f2c</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D2 bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_d7d0d76e-5a40-586d-94af-edad77b93f63"/>
</cim:ConnectivityNode>
<cim:ACLineSegment rdf:ID="_80fbd17f-c8ee-5e9e-854b-83ada1ec61d0">
  <cim:IdentifiedObject.mRID>80fbd17f-c8ee-5e9e-854b-83ada1ec61d0</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D2 cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>2.043</cim:Conductor.length>
  <cim:ACLineSegment.r>0.4208</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.23695</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.000161374</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_2996e83f-9005-5257-893e-28f48f43fc47">
  <cim:IdentifiedObject.mRID>2996e83f-9005-5257-893e-28f48f43fc47</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D2 cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_80fbd17f-c8ee-5e9e-854b-83ada1ec61d0"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_bcf91608-bbc7-522e-8fad-7be3e1d58881"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_c54d92ad-38df-53fa-a253-8b1746698c6a">
  <cim:IdentifiedObject.mRID>c54d92ad-38df-53fa-a253-8b1746698c6a</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D2 cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_80fbd17f-c8ee-5e9e-854b-83ada1ec61d0"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_29ca26d9-0bfc-5ae6-8263-e2d26b5e7f2c"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_b3d42894-b37d-5532-875d-1268c2538128">
  <cim:IdentifiedObject.mRID>b3d42894-b37d-5532-875d-1268c2538128</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D2 cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_2996e83f-9005-5257-893e-28f48f43fc47"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_634f304c-41ca-5895-8a80-3343c0f624d4">
  <cim:IdentifiedObject.mRID>634f304c-41ca-5895-8a80-3343c0f624d4</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D2 cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_b3d42894-b37d-5532-875d-1268c2538128"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:ID="_8dcae6d4-e0ef-5c1e-a242-a31bcab1e5de">
  <cim:IdentifiedObject.mRID>8dcae6d4-e0ef-5c1e-a242-a31bcab1e5de</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D2 load</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_d7d0d76e-5a40-586d-94af-edad77b93f63"/>
</cim:EnergyConsumer>
<cim:Terminal rdf:ID="_24526218-94dc-5ae0-aba4-54f915120420">
  <cim:IdentifiedObject.mRID>24526218-94dc-5ae0-aba4-54f915120420</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D2 load T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_8dcae6d4-e0ef-5c1e-a242-a31bcab1e5de"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_29ca26d9-0bfc-5ae6-8263-e2d26b5e7f2c"/>
</cim:Terminal>
<cim:ConnectivityNode rdf:ID="_4f5f3485-1868-50e4-b230-3a07b197b600">
  <cim:IdentifiedObject.mRID>4f5f3485-1868-50e4-b230-3a07b197b600</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D3 cable head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_d7d0d76e-5a40-586d-94af-edad77b93f63"/>
</cim:ConnectivityNode>
<cim:LoadBreakSwitch rdf:ID="_a8317d8e-b62e-5cf9-8118-c6a3ee97d79f">
  <cim:IdentifiedObject.mRID>a8317d8e-b62e-5cf9-8118-c6a3ee97d79f</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D3 switch</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_d7d0d76e-5a40-586d-94af-edad77b93f63"/>
  <cim:Switch.normalOpen>false</cim:Switch.normalOpen>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:ID="_54fa38ed-398a-57ad-9382-d8411da6ad55">
  <cim:IdentifiedObject.mRID>54fa38ed-398a-57ad-9382-d8411da6ad55</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D3 switch T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_a8317d8e-b62e-5cf9-8118-c6a3ee97d79f"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_29ca26d9-0bfc-5ae6-8263-e2d26b5e7f2c"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_e2b11f53-adf9-5851-b956-038cd66a80d6">
  <cim:IdentifiedObject.mRID>e2b11f53-adf9-5851-b956-038cd66a80d6</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D3 switch T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_a8317d8e-b62e-5cf9-8118-c6a3ee97d79f"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_4f5f3485-1868-50e4-b230-3a07b197b600"/>
</cim:Terminal>
<cim:Substation rdf:ID="_968ab59a-eeda-5d5d-939f-423b095108cb">
  <cim:IdentifiedObject.mRID>968ab59a-eeda-5d5d-939f-423b095108cb</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D3</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_8538bb1f-9abb-5c3b-b9aa-73c701ddd628"/>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_4e00cf68-c197-5474-956a-f4cfe1b7a550">
  <cim:IdentifiedObject.mRID>4e00cf68-c197-5474-956a-f4cfe1b7a550</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D3 20 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_968ab59a-eeda-5d5d-939f-423b095108cb"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
</cim:VoltageLevel>
<cim:ConnectivityNode rdf:ID="_051f50e5-3b32-5d0a-9a81-94e36235177b">
  <cim:IdentifiedObject.mRID>051f50e5-3b32-5d0a-9a81-94e36235177b</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D3 bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_4e00cf68-c197-5474-956a-f4cfe1b7a550"/>
</cim:ConnectivityNode>
<cim:ACLineSegment rdf:ID="_646e86b5-3fc0-5f5b-93cf-a2a25885e352">
  <cim:IdentifiedObject.mRID>646e86b5-3fc0-5f5b-93cf-a2a25885e352</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D3 cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>2.641</cim:Conductor.length>
  <cim:ACLineSegment.r>0.5441</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.30639</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.00020866</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_e9904962-5123-54db-9969-936bf0fdf869">
  <cim:IdentifiedObject.mRID>e9904962-5123-54db-9969-936bf0fdf869</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D3 cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_646e86b5-3fc0-5f5b-93cf-a2a25885e352"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_4f5f3485-1868-50e4-b230-3a07b197b600"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_8d7b1dc1-c200-55c1-8a8c-6109fdc58970">
  <cim:IdentifiedObject.mRID>8d7b1dc1-c200-55c1-8a8c-6109fdc58970</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D3 cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_646e86b5-3fc0-5f5b-93cf-a2a25885e352"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_051f50e5-3b32-5d0a-9a81-94e36235177b"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_a1ee1c19-27d9-5ef7-9bb3-f9f3538db8cf">
  <cim:IdentifiedObject.mRID>a1ee1c19-27d9-5ef7-9bb3-f9f3538db8cf</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D3 cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_e9904962-5123-54db-9969-936bf0fdf869"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_9381c5e8-0442-5b32-a2dc-b12dd6cef12b">
  <cim:IdentifiedObject.mRID>9381c5e8-0442-5b32-a2dc-b12dd6cef12b</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D3 cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_a1ee1c19-27d9-5ef7-9bb3-f9f3538db8cf"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:ID="_ea3f9fa5-6892-575b-ba0a-4a9141516523">
  <cim:IdentifiedObject.mRID>ea3f9fa5-6892-575b-ba0a-4a9141516523</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D3 load</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_4e00cf68-c197-5474-956a-f4cfe1b7a550"/>
</cim:EnergyConsumer>
<cim:Terminal rdf:ID="_5dea7c89-e57c-5a3c-962b-1582e0879b21">
  <cim:IdentifiedObject.mRID>5dea7c89-e57c-5a3c-962b-1582e0879b21</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D3 load T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_ea3f9fa5-6892-575b-ba0a-4a9141516523"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_051f50e5-3b32-5d0a-9a81-94e36235177b"/>
</cim:Terminal>
<cim:ConnectivityNode rdf:ID="_20d1c1dd-1f27-57d5-b392-625d7d3b2d1e">
  <cim:IdentifiedObject.mRID>20d1c1dd-1f27-57d5-b392-625d7d3b2d1e</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D4 cable head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_4e00cf68-c197-5474-956a-f4cfe1b7a550"/>
</cim:ConnectivityNode>
<cim:LoadBreakSwitch rdf:ID="_9faa64c5-3cb9-54f6-b953-c379429abb6a">
  <cim:IdentifiedObject.mRID>9faa64c5-3cb9-54f6-b953-c379429abb6a</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D4 switch</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_4e00cf68-c197-5474-956a-f4cfe1b7a550"/>
  <cim:Switch.normalOpen>false</cim:Switch.normalOpen>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:ID="_9990d360-51e5-55a6-b700-16a21f2ee051">
  <cim:IdentifiedObject.mRID>9990d360-51e5-55a6-b700-16a21f2ee051</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D4 switch T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_9faa64c5-3cb9-54f6-b953-c379429abb6a"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_051f50e5-3b32-5d0a-9a81-94e36235177b"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_640c6151-c01a-5ce5-a810-69f300fb90b9">
  <cim:IdentifiedObject.mRID>640c6151-c01a-5ce5-a810-69f300fb90b9</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D4 switch T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_9faa64c5-3cb9-54f6-b953-c379429abb6a"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_20d1c1dd-1f27-57d5-b392-625d7d3b2d1e"/>
</cim:Terminal>
<cim:Substation rdf:ID="_58dfd49a-63da-5d03-8b96-956959f8b4f3">
  <cim:IdentifiedObject.mRID>58dfd49a-63da-5d03-8b96-956959f8b4f3</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D4</cim:IdentifiedObject.name>
  <cim:Substation.Region rdf:resource="#_8538bb1f-9abb-5c3b-b9aa-73c701ddd628"/>
</cim:Substation>
<cim:VoltageLevel rdf:ID="_f7e334d8-f281-52b3-968d-e71ef603d70c">
  <cim:IdentifiedObject.mRID>f7e334d8-f281-52b3-968d-e71ef603d70c</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D4 20 kV</cim:IdentifiedObject.name>
  <cim:VoltageLevel.Substation rdf:resource="#_58dfd49a-63da-5d03-8b96-956959f8b4f3"/>
  <cim:VoltageLevel.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
</cim:VoltageLevel>
<cim:ConnectivityNode rdf:ID="_8c160975-59e0-5787-8d27-6854f283d30c">
  <cim:IdentifiedObject.mRID>8c160975-59e0-5787-8d27-6854f283d30c</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D4 bus</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_f7e334d8-f281-52b3-968d-e71ef603d70c"/>
</cim:ConnectivityNode>
<cim:ACLineSegment rdf:ID="_02d5d047-f658-51e8-9ca3-8cbd13fb7517">
  <cim:IdentifiedObject.mRID>02d5d047-f658-51e8-9ca3-8cbd13fb7517</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D4 cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>2.096</cim:Conductor.length>
  <cim:ACLineSegment.r>0.43183</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.24317</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.000165605</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_d4ce0528-45da-583b-b422-ec84ce5648a8">
  <cim:IdentifiedObject.mRID>d4ce0528-45da-583b-b422-ec84ce5648a8</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D4 cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_02d5d047-f658-51e8-9ca3-8cbd13fb7517"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_20d1c1dd-1f27-57d5-b392-625d7d3b2d1e"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_5139db33-0c36-5737-8883-07e879e775d9">
  <cim:IdentifiedObject.mRID>5139db33-0c36-5737-8883-07e879e775d9</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D4 cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_02d5d047-f658-51e8-9ca3-8cbd13fb7517"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_8c160975-59e0-5787-8d27-6854f283d30c"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_877c8f5a-2584-5d43-bbe4-ffeefbba3a32">
  <cim:IdentifiedObject.mRID>877c8f5a-2584-5d43-bbe4-ffeefbba3a32</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D4 cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_d4ce0528-45da-583b-b422-ec84ce5648a8"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_49d4bd9a-24a6-5499-a1c8-be7d00319f9c">
  <cim:IdentifiedObject.mRID>49d4bd9a-24a6-5499-a1c8-be7d00319f9c</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D4 cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_877c8f5a-2584-5d43-bbe4-ffeefbba3a32"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:ID="_bf54c3df-dd8c-58b3-bf89-b64845c6bcf0">
  <cim:IdentifiedObject.mRID>bf54c3df-dd8c-58b3-bf89-b64845c6bcf0</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D4 load</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_f7e334d8-f281-52b3-968d-e71ef603d70c"/>
</cim:EnergyConsumer>
<cim:Terminal rdf:ID="_0dc192aa-948b-5b0e-b48d-a1a2b910a726">
  <cim:IdentifiedObject.mRID>0dc192aa-948b-5b0e-b48d-a1a2b910a726</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 D4 load T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_bf54c3df-dd8c-58b3-bf89-b64845c6bcf0"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_8c160975-59e0-5787-8d27-6854f283d30c"/>
</cim:Terminal>
<cim:ConnectivityNode rdf:ID="_31955d61-888c-542f-85ac-fcc810ad080c">
  <cim:IdentifiedObject.mRID>31955d61-888c-542f-85ac-fcc810ad080c</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 tie head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_edf6c00b-d866-5ee4-af2c-29588b63072f"/>
</cim:ConnectivityNode>
<cim:LoadBreakSwitch rdf:ID="_8445549e-479d-5d5c-984d-8173ee1483ad">
  <cim:IdentifiedObject.mRID>8445549e-479d-5d5c-984d-8173ee1483ad</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 tie</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_edf6c00b-d866-5ee4-af2c-29588b63072f"/>
  <cim:Switch.normalOpen>true</cim:Switch.normalOpen>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:ID="_37e6f9bc-0d79-59a9-9b9e-2f283030e7d3">
  <cim:IdentifiedObject.mRID>37e6f9bc-0d79-59a9-9b9e-2f283030e7d3</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 tie T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_8445549e-479d-5d5c-984d-8173ee1483ad"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_e54642e0-06f9-5bda-b09b-1161edbd3855"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_75194d90-30d2-581a-a7db-e1600217e697">
  <cim:IdentifiedObject.mRID>75194d90-30d2-581a-a7db-e1600217e697</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 tie T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_8445549e-479d-5d5c-984d-8173ee1483ad"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_31955d61-888c-542f-85ac-fcc810ad080c"/>
</cim:Terminal>
<cim:ACLineSegment rdf:ID="_ea492d8f-d4d3-5c70-9d67-f917b4d38047">
  <cim:IdentifiedObject.mRID>ea492d8f-d4d3-5c70-9d67-f917b4d38047</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 tie cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>1.26</cim:Conductor.length>
  <cim:ACLineSegment.r>0.25966</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.14622</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>9.9579e-05</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_1f078ea7-16aa-5cf5-9e10-757661e5c6cb">
  <cim:IdentifiedObject.mRID>1f078ea7-16aa-5cf5-9e10-757661e5c6cb</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 tie cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_ea492d8f-d4d3-5c70-9d67-f917b4d38047"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_31955d61-888c-542f-85ac-fcc810ad080c"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_c4088850-5aab-5bfb-9aff-64a1c664885a">
  <cim:IdentifiedObject.mRID>c4088850-5aab-5bfb-9aff-64a1c664885a</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 tie cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_ea492d8f-d4d3-5c70-9d67-f917b4d38047"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_8c0ab473-5f7c-5d16-bbd0-b5da6abb78cb"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_6727454b-8dd3-50af-837c-e478635fc8e4">
  <cim:IdentifiedObject.mRID>6727454b-8dd3-50af-837c-e478635fc8e4</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 tie cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_1f078ea7-16aa-5cf5-9e10-757661e5c6cb"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_080f4802-6ee4-5171-ae4d-753f9d0becb1">
  <cim:IdentifiedObject.mRID>080f4802-6ee4-5171-ae4d-753f9d0becb1</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 A4 tie cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_6727454b-8dd3-50af-837c-e478635fc8e4"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:ConnectivityNode rdf:ID="_0af86359-4a96-5a33-82f5-9d285670bca4">
  <cim:IdentifiedObject.mRID>0af86359-4a96-5a33-82f5-9d285670bca4</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 tie head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_0ec8c437-c5d8-557b-9662-bf729ebe2e53"/>
</cim:ConnectivityNode>
<cim:LoadBreakSwitch rdf:ID="_f011d87f-f4e0-5551-8981-fa9e58b0224d">
  <cim:IdentifiedObject.mRID>f011d87f-f4e0-5551-8981-fa9e58b0224d</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 tie</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_0ec8c437-c5d8-557b-9662-bf729ebe2e53"/>
  <cim:Switch.normalOpen>true</cim:Switch.normalOpen>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:ID="_265ca2aa-5b03-5cf8-bc8f-34075142071c">
  <cim:IdentifiedObject.mRID>265ca2aa-5b03-5cf8-bc8f-34075142071c</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 tie T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_f011d87f-f4e0-5551-8981-fa9e58b0224d"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_8c0ab473-5f7c-5d16-bbd0-b5da6abb78cb"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_13f35330-48ba-520a-b74c-273dea93f673">
  <cim:IdentifiedObject.mRID>13f35330-48ba-520a-b74c-273dea93f673</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 tie T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_f011d87f-f4e0-5551-8981-fa9e58b0224d"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_0af86359-4a96-5a33-82f5-9d285670bca4"/>
</cim:Terminal>
<cim:ACLineSegment rdf:ID="_1e5a51fb-a465-53c6-bc72-cff086dc788c">
  <cim:IdentifiedObject.mRID>1e5a51fb-a465-53c6-bc72-cff086dc788c</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 tie cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>1.805</cim:Conductor.length>
  <cim:ACLineSegment.r>0.37184</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.20938</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.000142597</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_337151c4-8bc4-5829-9852-21ef1ea6cb50">
  <cim:IdentifiedObject.mRID>337151c4-8bc4-5829-9852-21ef1ea6cb50</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 tie cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_1e5a51fb-a465-53c6-bc72-cff086dc788c"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_0af86359-4a96-5a33-82f5-9d285670bca4"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_27e7bd0d-dc8e-5273-abef-a5509bfa88bb">
  <cim:IdentifiedObject.mRID>27e7bd0d-dc8e-5273-abef-a5509bfa88bb</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 tie cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_1e5a51fb-a465-53c6-bc72-cff086dc788c"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_b6cc8ab2-367c-5c63-8cb2-257d5725bc4d"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_dfbb8815-f9e9-5521-adc3-37807bea438d">
  <cim:IdentifiedObject.mRID>dfbb8815-f9e9-5521-adc3-37807bea438d</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 tie cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_337151c4-8bc4-5829-9852-21ef1ea6cb50"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_0d941a65-27eb-5661-9dfc-c76d4cf6faa2">
  <cim:IdentifiedObject.mRID>0d941a65-27eb-5661-9dfc-c76d4cf6faa2</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 B4 tie cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_dfbb8815-f9e9-5521-adc3-37807bea438d"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
<cim:ConnectivityNode rdf:ID="_c8dee31f-72c3-5e5a-9739-4a3b9b0187c5">
  <cim:IdentifiedObject.mRID>c8dee31f-72c3-5e5a-9739-4a3b9b0187c5</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 tie head</cim:IdentifiedObject.name>
  <cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#_c541b9a8-9df4-55ca-9008-42c87f0068d7"/>
</cim:ConnectivityNode>
<cim:LoadBreakSwitch rdf:ID="_125723ab-870c-5747-ae9d-f96faf22602a">
  <cim:IdentifiedObject.mRID>125723ab-870c-5747-ae9d-f96faf22602a</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 tie</cim:IdentifiedObject.name>
  <cim:Equipment.EquipmentContainer rdf:resource="#_c541b9a8-9df4-55ca-9008-42c87f0068d7"/>
  <cim:Switch.normalOpen>true</cim:Switch.normalOpen>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:ID="_b56ede20-4d66-55d8-a260-e2aaf31eda2c">
  <cim:IdentifiedObject.mRID>b56ede20-4d66-55d8-a260-e2aaf31eda2c</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 tie T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_125723ab-870c-5747-ae9d-f96faf22602a"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_b6cc8ab2-367c-5c63-8cb2-257d5725bc4d"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_2f8ab260-0db2-5a0f-8028-65da2a1ac74d">
  <cim:IdentifiedObject.mRID>2f8ab260-0db2-5a0f-8028-65da2a1ac74d</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 tie T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_125723ab-870c-5747-ae9d-f96faf22602a"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_c8dee31f-72c3-5e5a-9739-4a3b9b0187c5"/>
</cim:Terminal>
<cim:ACLineSegment rdf:ID="_54e8a83e-889a-569c-a1ce-9a61ce718faa">
  <cim:IdentifiedObject.mRID>54e8a83e-889a-569c-a1ce-9a61ce718faa</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 tie cable</cim:IdentifiedObject.name>
  <cim:ConductingEquipment.BaseVoltage rdf:resource="#_012a1995-061f-5cd7-b94d-894f17da8a86"/>
  <cim:Conductor.length>1.549</cim:Conductor.length>
  <cim:ACLineSegment.r>0.31903</cim:ACLineSegment.r>
  <cim:ACLineSegment.x>0.17965</cim:ACLineSegment.x>
  <cim:ACLineSegment.bch>0.000122347</cim:ACLineSegment.bch>
</cim:ACLineSegment>
<cim:Terminal rdf:ID="_f7070f90-92f9-5e5a-8786-7f76fbd5a41c">
  <cim:IdentifiedObject.mRID>f7070f90-92f9-5e5a-8786-7f76fbd5a41c</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 tie cable T1</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>1</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_54e8a83e-889a-569c-a1ce-9a61ce718faa"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_c8dee31f-72c3-5e5a-9739-4a3b9b0187c5"/>
</cim:Terminal>
<cim:Terminal rdf:ID="_8826abfd-c041-5e39-ba13-15c2c40fb179">
  <cim:IdentifiedObject.mRID>8826abfd-c041-5e39-ba13-15c2c40fb179</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 tie cable T2</cim:IdentifiedObject.name>
  <cim:ACDCTerminal.sequenceNumber>2</cim:ACDCTerminal.sequenceNumber>
  <cim:Terminal.ConductingEquipment rdf:resource="#_54e8a83e-889a-569c-a1ce-9a61ce718faa"/>
  <cim:Terminal.ConnectivityNode rdf:resource="#_8c160975-59e0-5787-8d27-6854f283d30c"/>
</cim:Terminal>
<cim:OperationalLimitSet rdf:ID="_6e0b56cf-f10b-5bf5-9e2e-2520a7a126ac">
  <cim:IdentifiedObject.mRID>6e0b56cf-f10b-5bf5-9e2e-2520a7a126ac</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 tie cable limits</cim:IdentifiedObject.name>
  <cim:OperationalLimitSet.Terminal rdf:resource="#_f7070f90-92f9-5e5a-8786-7f76fbd5a41c"/>
</cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="_a516f877-7f6d-53de-910f-d9ec5fea26af">
  <cim:IdentifiedObject.mRID>a516f877-7f6d-53de-910f-d9ec5fea26af</cim:IdentifiedObject.mRID>
  <cim:IdentifiedObject.name>P1 C4 tie cable rating</cim:IdentifiedObject.name>
  <cim:OperationalLimit.OperationalLimitSet rdf:resource="#_6e0b56cf-f10b-5bf5-9e2e-2520a7a126ac"/>
  <cim:OperationalLimit.OperationalLimitType rdf:resource="#_a85204aa-e035-5535-9494-32a2f0ff5256"/>
  <cim:CurrentLimit.normalValue>319</cim:CurrentLimit.normalValue>
</cim:CurrentLimit>
</rdf:RDF>
