<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:cim="http://iec.ch/TC57/CIM100#" xmlns:md="http://iec.ch/TC57/61970-552/ModelDescription/1#">
<md:FullModel rdf:about="urn:uuid:c2db4747-7b8d-553d-bbfa-b8af006fbcf5">
  <md:Model.created>2026-01-01T00:00:00Z</md:Model.created>
  <md:Model.scenarioTime>2026-01-15T17:00:00Z</md:Model.scenarioTime>
  <md:Model.description>An invented grid</md:Model.description>
  <md:Model.version>1</md:Model.version>
  <md:Model.modelingAuthoritySet>urn:hsop:example</md:Model.modelingAuthoritySet>
  <md:Model.profile>http://iec.ch/TC57/ns/CIM/SteadyStateHypothesis-EU/3.0</md:Model.profile>
  <md:Model.DependentOn rdf:resource="urn:uuid:a721f24d-64e2-53b7-99d8-c8d18593ab9f"/>
</md:FullModel>
<cim:RegulatingControl rdf:about="#_7dc89bf4-bcc9-5a22-9f1f-8177812ec7c8">
  <cim:RegulatingControl.enabled>true</cim:RegulatingControl.enabled>
  <cim:RegulatingControl.targetValue>113.3</cim:RegulatingControl.targetValue>
</cim:RegulatingControl>
<cim:ExternalNetworkInjection rdf:about="#_d57cf06e-2b8b-51b1-9109-1da6d840234a">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:RegulatingCondEq.controlEnabled>true</cim:RegulatingCondEq.controlEnabled>
  <cim:ExternalNetworkInjection.referencePriority>1</cim:ExternalNetworkInjection.referencePriority>
  <cim:ExternalNetworkInjection.p>0</cim:ExternalNetworkInjection.p>
  <cim:ExternalNetworkInjection.q>0</cim:ExternalNetworkInjection.q>
</cim:ExternalNetworkInjection>
<cim:Terminal rdf:about="#_4853c786-cb3b-5337-976e-0486afba0032">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:PowerTransformer rdf:about="#_e22287d3-fcfc-5b8d-9bc4-7d3bd8667a34">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:PowerTransformer>
<cim:Terminal rdf:about="#_307e820e-4558-5a7b-b404-9f82c3887689">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_ebb2b53f-5268-5403-b451-e362ab51f590">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Breaker rdf:about="#_c76741e2-dbee-57ee-9ed9-8bdcf913b668">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>false</cim:Switch.open>
</cim:Breaker>
<cim:Terminal rdf:about="#_2f7d3f8c-7b65-5701-820e-9f6d96304d93">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_4a892535-935e-597c-9d72-c4633e6b46af">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_4ff45597-5878-5c47-8e6d-95377849df22">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_631dcd2e-e489-52dc-a308-b1febc3ceefe">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_940f1c36-58fb-5b33-95cc-e30d782c2fa3">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_52d0c09b-7628-559b-83b9-618398c08a12">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:about="#_ca350076-9c64-52fe-8272-0f787066f3af">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:EnergyConsumer.p>1.5683</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>0.5228</cim:EnergyConsumer.q>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_517db6e9-bd3a-5a5b-bd31-de2f474975e9">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:LoadBreakSwitch rdf:about="#_0ef85dce-092b-5f36-9a1e-8baa4492bea3">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>false</cim:Switch.open>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:about="#_33b28ad1-5b77-5929-a15c-a4775ccccd00">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_8f366624-5700-50f2-9513-361b39d4a002">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_6d638b9f-945e-5afc-86d8-c8f09a53066b">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_52057225-c559-59e7-a7fd-e7cdbe972944">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_68d355f9-82c9-50e1-aa53-a178f3ba5d76">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_c93a3333-c15e-5521-8b8a-ff74356dd537">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:about="#_886c5a7b-0a05-5b2c-99d7-11ef317dc4ee">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:EnergyConsumer.p>1.0493</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>0.3498</cim:EnergyConsumer.q>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_fc9e43a4-0a25-52ca-9a3e-72936ab57b32">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:LoadBreakSwitch rdf:about="#_d5fae1ac-bd76-5a71-9533-b44222d8a519">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>false</cim:Switch.open>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:about="#_891822be-991d-5330-b6fa-d679c7049d67">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_99927d3f-09ae-53cb-b7ef-94bb9be6636e">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_ab8c508e-7316-5535-af29-ed6f5a417bee">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_f21fa2f9-2b32-5541-8332-8f3a1a2b812e">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_551798a0-2022-5555-9fc2-16aa1517a905">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_1b27ed83-cd69-563c-9b22-4c176a4eebd8">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:about="#_9a3dfbde-aa3f-5f6b-a12d-6cf7f091530a">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:EnergyConsumer.p>1.2011</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>0.4004</cim:EnergyConsumer.q>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_b8f9cc0e-1927-515d-aaaf-f90abbc7290b">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:LoadBreakSwitch rdf:about="#_d1ce9dd0-f6f7-585c-82d6-d2918df1fe22">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>false</cim:Switch.open>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:about="#_7c8ab0fe-43e4-591a-923c-b9486d11cd11">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_d0b2b9bb-de34-5183-b76c-03da112ddb8c">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_b74729f3-e285-56ea-908e-edc91361c929">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_417af6f3-39b2-5c53-bef4-d27d235afa07">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_8746cc63-bb2a-59b7-8db0-4fbc5f2deb34">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_316b8ac8-50db-5769-89e8-42a5547af756">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:about="#_d4e3303e-1f31-5048-bcae-93c88818ef68">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:EnergyConsumer.p>1.0954</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>0.3651</cim:EnergyConsumer.q>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_c106fe0f-fa0d-5ad5-b444-d9885c65ed8a">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Breaker rdf:about="#_6e83080f-c454-56d4-857a-50c2c871a738">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>false</cim:Switch.open>
</cim:Breaker>
<cim:Terminal rdf:about="#_19cd0818-c6a4-5367-bf3a-37476a85fbf1">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_4b6643f0-0c84-5ed2-b1f0-be7a497a2f71">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_c7946d99-3de0-5dc4-8ffe-b98f8fe4f601">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_74729c3c-6722-53e3-955f-86409f8fb42b">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_886d76f1-48b1-5c3d-ab3f-3e12df118831">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_4c65ea76-8493-5281-bcbb-cc64f9bad72b">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:about="#_862d26aa-9926-57f9-afad-4677829812c6">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:EnergyConsumer.p>0.32</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>0.1067</cim:EnergyConsumer.q>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_a2d9af17-d1dc-5225-8ffc-067d7f7dbda2">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:LoadBreakSwitch rdf:about="#_02429223-62a3-518f-b34b-20a6d9d2c76a">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>false</cim:Switch.open>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:about="#_c1c4c64b-b6d4-5c52-9e5c-9de80af33185">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_142bb26c-6601-5862-8159-f446f00af404">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_df8cc0ab-d0f4-5a1f-b988-3523a1fa38f4">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_27feaa08-1bde-5826-9d54-d7dcbdb2914f">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_117da40c-429e-5e7d-8235-5d9cfd4f1fc6">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_0652045e-2f96-521e-8929-5a8e8a971fc2">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:about="#_fba814f1-11c1-5a0e-a03c-5860cbc5e574">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:EnergyConsumer.p>0.3011</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>0.1004</cim:EnergyConsumer.q>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_c67f99f7-1668-5708-b29f-788e97ed5c2d">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:LoadBreakSwitch rdf:about="#_b899eeff-ee0f-5795-96aa-8f4d6caae5e1">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>false</cim:Switch.open>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:about="#_5b198d04-6499-5420-bbea-3aca41e1c7ba">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_ed53546a-9257-5aa1-bc94-c8a6559ce15e">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_d2b52990-e9ea-533f-aef9-14e5804cf479">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_146dc518-56f9-5e06-854e-0a35f1225b2d">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_ac225d14-eee9-58de-afac-92dfa2145183">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_d67b8312-e43e-5242-b621-655329b22305">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:about="#_5c09c008-342a-5841-b958-02d5a1717c1a">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:EnergyConsumer.p>0.3614</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>0.1205</cim:EnergyConsumer.q>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_786146d9-42d6-560e-8492-2220e475ea5e">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:LoadBreakSwitch rdf:about="#_7fd93088-a937-5cd4-aed8-f9d8bbeca61b">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>false</cim:Switch.open>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:about="#_bb1f10c2-bf97-5306-8993-de90bc565d7b">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_4845518f-3844-5813-af42-cb505a888b36">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_3ae62cc7-ea09-5d44-99e1-ba6e3efe3b17">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_553abf96-2e99-57c3-a47c-f5db947f2688">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_04313943-02a3-55d9-ab23-04ef1ee638a0">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_6c7d9356-a2b1-597f-95e2-95e82f143436">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:about="#_13387263-7a99-50bd-ba40-682f4d155c8e">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:EnergyConsumer.p>0.2401</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>0.08</cim:EnergyConsumer.q>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_d0e98324-bc28-5fc0-9c2e-2e90c030db75">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Breaker rdf:about="#_016a6c97-8434-524a-a740-25f9ced4bbe6">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>false</cim:Switch.open>
</cim:Breaker>
<cim:Terminal rdf:about="#_9d97b898-c38c-5068-8fb6-6e6f7395f929">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_a9a25c1c-e3dc-51f9-9adb-435e5466bff3">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_721d8f21-7197-584e-b7c7-2be219509caf">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_7fe9190c-9cf9-5abc-a524-7d202f92a21a">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_95af8d26-c024-5736-9cf1-bdfced948e08">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_0354c72e-1833-51b9-9415-4e8c1109795f">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:about="#_b77430a8-32a0-58b7-8052-afae5c2f565c">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:EnergyConsumer.p>1.3862</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>0.4621</cim:EnergyConsumer.q>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_288bf069-6ec8-53af-997c-250333f14e2f">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:LoadBreakSwitch rdf:about="#_4354d61d-35eb-50f9-892e-2a52e6cbc747">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>false</cim:Switch.open>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:about="#_49f8e51b-0d97-5bfc-b32a-84daaee81095">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_36e27e1d-583c-5433-acda-1965c4d95dfa">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_2038ff5f-310b-5c80-abc7-018d761e3957">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_ff3c98bf-d6e7-57e2-8e63-a55f78a8c4d5">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_50a0b62f-e2b1-58c7-a9a4-c8601488f668">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_4f590af4-6f75-5768-a4a8-85b9b03157d2">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:about="#_5a0e2822-ef55-54d3-ab54-2f74d75e2a09">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:EnergyConsumer.p>1.3217</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>0.4406</cim:EnergyConsumer.q>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_d2feb216-0a24-5edc-8d16-a2c6cc6725c3">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:LoadBreakSwitch rdf:about="#_cacaaa7b-9338-5b8b-a9ef-672b60d71bea">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>false</cim:Switch.open>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:about="#_338444e5-a62a-51ba-8d23-bae3f2aac58f">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_9b363083-08aa-5d99-a124-00e728c60be7">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_3463bae3-905a-595b-979f-59d0c0462c8e">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_5533fed7-f67d-512e-ac14-8dd2b8b0da64">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_2ddcf688-d7cf-58e7-b346-36ca1aa4dcfc">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_99c5de4d-3787-5c80-8111-e5c8f829eed9">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:about="#_59340572-a311-574c-ad2e-3c885622f971">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:EnergyConsumer.p>1.1839</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>0.3946</cim:EnergyConsumer.q>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_fa96f56a-67e8-560d-9eae-6c9a23263fd3">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:LoadBreakSwitch rdf:about="#_52102f34-4cb6-5ab2-ae05-e05d6b841a41">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>false</cim:Switch.open>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:about="#_76dcb69a-04d8-5423-8669-5c1259126708">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_ee99c0d2-820a-5d53-886d-69db401333f3">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_6d91f00f-03cd-5351-84a8-7beabe2cc813">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_5e5814f0-4222-50c1-a42a-1d399266af31">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_0b619a28-fb23-502b-acdf-670ce96b93b0">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_8424a28f-50a5-5c73-9733-1245c44247e1">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:about="#_0b52be5f-8a2c-50f6-8a40-61c57556450d">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:EnergyConsumer.p>1.1472</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>0.3824</cim:EnergyConsumer.q>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_909ae45f-6454-5dcf-ba0d-0e345bbfab88">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Breaker rdf:about="#_1c70f317-a3fa-538a-827c-80f5993b6dfa">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>false</cim:Switch.open>
</cim:Breaker>
<cim:Terminal rdf:about="#_7be0eca3-e745-52e2-b7cf-d2114a0f9877">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_9511b50a-7657-5c69-948c-2da49f7d21f3">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_18122567-7c72-5332-973a-20b33c082968">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_0b144cd2-42cf-57bd-a193-2578a623819d">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_16014144-4b25-5586-9fff-de9c675dbe4c">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_daf90248-db4a-5aaa-8703-e59cbb7b2fa9">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:about="#_855a45e4-d26a-5ab9-8f90-f23a66ff84aa">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:EnergyConsumer.p>0.3403</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>0.1134</cim:EnergyConsumer.q>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_99a07671-0983-5462-9496-89af70c64b4a">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:LoadBreakSwitch rdf:about="#_132cb3dc-418d-5727-9119-7159d66d0374">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>false</cim:Switch.open>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:about="#_c7e3f5fb-d94a-53e3-83f4-1d600a970e82">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_ed6c4322-4497-5390-a248-066f7c2b04f1">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_80fbd17f-c8ee-5e9e-854b-83ada1ec61d0">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_2996e83f-9005-5257-893e-28f48f43fc47">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_c54d92ad-38df-53fa-a253-8b1746698c6a">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_634f304c-41ca-5895-8a80-3343c0f624d4">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:about="#_8dcae6d4-e0ef-5c1e-a242-a31bcab1e5de">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:EnergyConsumer.p>0.5444</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>0.1815</cim:EnergyConsumer.q>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_24526218-94dc-5ae0-aba4-54f915120420">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:LoadBreakSwitch rdf:about="#_a8317d8e-b62e-5cf9-8118-c6a3ee97d79f">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>false</cim:Switch.open>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:about="#_54fa38ed-398a-57ad-9382-d8411da6ad55">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_e2b11f53-adf9-5851-b956-038cd66a80d6">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_646e86b5-3fc0-5f5b-93cf-a2a25885e352">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_e9904962-5123-54db-9969-936bf0fdf869">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_8d7b1dc1-c200-55c1-8a8c-6109fdc58970">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_9381c5e8-0442-5b32-a2dc-b12dd6cef12b">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:about="#_ea3f9fa5-6892-575b-ba0a-4a9141516523">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:EnergyConsumer.p>0.6866</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>0.2289</cim:EnergyConsumer.q>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_5dea7c89-e57c-5a3c-962b-1582e0879b21">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:LoadBreakSwitch rdf:about="#_9faa64c5-3cb9-54f6-b953-c379429abb6a">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>false</cim:Switch.open>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:about="#_9990d360-51e5-55a6-b700-16a21f2ee051">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_640c6151-c01a-5ce5-a810-69f300fb90b9">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_02d5d047-f658-51e8-9ca3-8cbd13fb7517">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_d4ce0528-45da-583b-b422-ec84ce5648a8">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_5139db33-0c36-5737-8883-07e879e775d9">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_49d4bd9a-24a6-5499-a1c8-be7d00319f9c">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:EnergyConsumer rdf:about="#_bf54c3df-dd8c-58b3-bf89-b64845c6bcf0">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:EnergyConsumer.p>0.6461</cim:EnergyConsumer.p>
  <cim:EnergyConsumer.q>0.2154</cim:EnergyConsumer.q>
</cim:EnergyConsumer>
<cim:Terminal rdf:about="#_0dc192aa-948b-5b0e-b48d-a1a2b910a726">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:LoadBreakSwitch rdf:about="#_8445549e-479d-5d5c-984d-8173ee1483ad">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>true</cim:Switch.open>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:about="#_37e6f9bc-0d79-59a9-9b9e-2f283030e7d3">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_75194d90-30d2-581a-a7db-e1600217e697">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_ea492d8f-d4d3-5c70-9d67-f917b4d38047">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_1f078ea7-16aa-5cf5-9e10-757661e5c6cb">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_c4088850-5aab-5bfb-9aff-64a1c664885a">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_080f4802-6ee4-5171-ae4d-753f9d0becb1">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:LoadBreakSwitch rdf:about="#_f011d87f-f4e0-5551-8981-fa9e58b0224d">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>true</cim:Switch.open>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:about="#_265ca2aa-5b03-5cf8-bc8f-34075142071c">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_13f35330-48ba-520a-b74c-273dea93f673">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_1e5a51fb-a465-53c6-bc72-cff086dc788c">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_337151c4-8bc4-5829-9852-21ef1ea6cb50">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_27e7bd0d-dc8e-5273-abef-a5509bfa88bb">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_0d941a65-27eb-5661-9dfc-c76d4cf6faa2">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
<cim:LoadBreakSwitch rdf:about="#_125723ab-870c-5747-ae9d-f96faf22602a">
  <cim:Equipment.inService>true</cim:Equipment.inService>
  <cim:Switch.open>true</cim:Switch.open>
</cim:LoadBreakSwitch>
<cim:Terminal rdf:about="#_b56ede20-4d66-55d8-a260-e2aaf31eda2c">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_2f8ab260-0db2-5a0f-8028-65da2a1ac74d">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:ACLineSegment rdf:about="#_54e8a83e-889a-569c-a1ce-9a61ce718faa">
  <cim:Equipment.inService>true</cim:Equipment.inService>
</cim:ACLineSegment>
<cim:Terminal rdf:about="#_f7070f90-92f9-5e5a-8786-7f76fbd5a41c">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:Terminal rdf:about="#_8826abfd-c041-5e39-ba13-15c2c40fb179">
  <cim:ACDCTerminal.connected>true</cim:ACDCTerminal.connected>
</cim:Terminal>
<cim:CurrentLimit rdf:about="#_a516f877-7f6d-53de-910f-d9ec5fea26af">
  <cim:CurrentLimit.value>319</cim:CurrentLimit.value>
</cim:CurrentLimit>
</rdf:RDF>
