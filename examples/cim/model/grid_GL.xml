<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:cim="http://iec.ch/TC57/CIM100#" xmlns:md="http://iec.ch/TC57/61970-552/ModelDescription/1#">
<md:FullModel rdf:about="urn:uuid:9e9886d3-1ccc-5a11-8103-db8b06dab838">
  <md:Model.created>2026-01-01T00:00:00Z</md:Model.created>
  <md:Model.scenarioTime>2026-01-15T17:00:00Z</md:Model.scenarioTime>
  <md:Model.description>An invented grid</md:Model.description>
  <md:Model.version>1</md:Model.version>
  <md:Model.modelingAuthoritySet>urn:hsop:example</md:Model.modelingAuthoritySet>
  <md:Model.profile>http://iec.ch/TC57/ns/CIM/GeographicalLocation-EU/3.0</md:Model.profile>
  <md:Model.DependentOn rdf:resource="urn:uuid:a721f24d-64e2-53b7-99d8-c8d18593ab9f"/>
</md:FullModel>
<cim:Location rdf:ID="_ecb99315-ecbb-5e75-ae65-292f8a7eb82c">
  <cim:Location.PowerSystemResources rdf:resource="#_e517544f-fb77-5ece-927c-e275e83af30a"/>
</cim:Location>
<cim:PositionPoint rdf:ID="_2d7858eb-f2f7-54b4-9c8a-793c05853a55">
  <cim:PositionPoint.Location rdf:resource="#_ecb99315-ecbb-5e75-ae65-292f8a7eb82c"/>
  <cim:PositionPoint.xPosition>10.0</cim:PositionPoint.xPosition>
  <cim:PositionPoint.yPosition>51.0</cim:PositionPoint.yPosition>
</cim:PositionPoint>
<cim:Location rdf:ID="_02cd5948-21ea-508e-ae04-df82ab55cffa">
  <cim:Location.PowerSystemResources rdf:resource="#_0cb1f8cb-3351-5cb5-b9ed-f654e9c128f2"/>
</cim:Location>
<cim:PositionPoint rdf:ID="_d5517c9f-8c41-51b2-aa2f-d874ac774c34">
  <cim:PositionPoint.Location rdf:resource="#_02cd5948-21ea-508e-ae04-df82ab55cffa"/>
  <cim:PositionPoint.xPosition>9.96786</cim:PositionPoint.xPosition>
  <cim:PositionPoint.yPosition>51.01802</cim:PositionPoint.yPosition>
</cim:PositionPoint>
<cim:Location rdf:ID="_72022105-78ee-5ec1-82bb-01448979d1fa">
  <cim:Location.PowerSystemResources rdf:resource="#_66183839-132f-5de0-82e4-d218d59bdca4"/>
</cim:Location>
<cim:PositionPoint rdf:ID="_6af7ea02-fc74-569d-a11f-3f9479964b2b">
  <cim:PositionPoint.Location rdf:resource="#_72022105-78ee-5ec1-82bb-01448979d1fa"/>
  <cim:PositionPoint.xPosition>9.95454</cim:PositionPoint.xPosition>
  <cim:PositionPoint.yPosition>51.03604</cim:PositionPoint.yPosition>
</cim:PositionPoint>
<cim:Location rdf:ID="_fe29f8b1-8139-52a6-9d2b-3becec7a34af">
  <cim:Location.PowerSystemResources rdf:resource="#_c5628dd2-0e25-535c-8d76-0a7c9731d40f"/>
</cim:Location>
<cim:PositionPoint rdf:ID="_1ff0358a-19c6-5c57-b214-a47c4a390557">
  <cim:PositionPoint.Location rdf:resource="#_fe29f8b1-8139-52a6-9d2b-3becec7a34af"/>
  <cim:PositionPoint.xPosition>9.94433</cim:PositionPoint.xPosition>
  <cim:PositionPoint.yPosition>51.05405</cim:PositionPoint.yPosition>
</cim:PositionPoint>
<cim:Location rdf:ID="_614f2a10-5bd1-5a3e-8ee1-a32873c00899">
  <cim:Location.PowerSystemResources rdf:resource="#_4bf428a2-b80d-5025-bce2-8531c4f85031"/>
</cim:Location>
<cim:PositionPoint rdf:ID="_ea8dcd57-dfce-5762-be55-8c429fce677d">
  <cim:PositionPoint.Location rdf:resource="#_614f2a10-5bd1-5a3e-8ee1-a32873c00899"/>
  <cim:PositionPoint.xPosition>9.93571</cim:PositionPoint.xPosition>
  <cim:PositionPoint.yPosition>51.07207</cim:PositionPoint.yPosition>
</cim:PositionPoint>
<cim:Location rdf:ID="_6b406622-a35c-5359-8c35-0eaa2b51d124">
  <cim:Location.PowerSystemResources rdf:resource="#_96002ff6-dee6-507c-919e-98174d5bb909"/>
</cim:Location>
<cim:PositionPoint rdf:ID="_c23714a9-c135-53db-a253-422e2c1e28e8">
  <cim:PositionPoint.Location rdf:resource="#_6b406622-a35c-5359-8c35-0eaa2b51d124"/>
  <cim:PositionPoint.xPosition>9.98929</cim:PositionPoint.xPosition>
  <cim:PositionPoint.yPosition>51.01802</cim:PositionPoint.yPosition>
</cim:PositionPoint>
<cim:Location rdf:ID="_2d2826c4-06ea-5405-897c-f9fbbb07d7bb">
  <cim:Location.PowerSystemResources rdf:resource="#_5756b394-8776-5842-a954-6e8da0ecee8f"/>
</cim:Location>
<cim:PositionPoint rdf:ID="_bb96f379-5a63-57f5-90b9-8f5bdb056861">
  <cim:PositionPoint.Location rdf:resource="#_2d2826c4-06ea-5405-897c-f9fbbb07d7bb"/>
  <cim:PositionPoint.xPosition>9.98485</cim:PositionPoint.xPosition>
  <cim:PositionPoint.yPosition>51.03604</cim:PositionPoint.yPosition>
</cim:PositionPoint>
<cim:Location rdf:ID="_57339a64-b064-5b8c-89e2-36ebcb71f55d">
  <cim:Location.PowerSystemResources rdf:resource="#_2dcd99bc-417c-5dba-bbb5-5e72654db689"/>
</cim:Location>
<cim:PositionPoint rdf:ID="_58822225-e91e-5ff7-9a1a-ff356e9b9ca4">
  <cim:PositionPoint.Location rdf:resource="#_57339a64-b064-5b8c-89e2-36ebcb71f55d"/>
  <cim:PositionPoint.xPosition>9.98144</cim:PositionPoint.xPosition>
  <cim:PositionPoint.yPosition>51.05405</cim:PositionPoint.yPosition>
</cim:PositionPoint>
<cim:Location rdf:ID="_84b076ae-4e19-56a0-986e-407ed090a14c">
  <cim:Location.PowerSystemResources rdf:resource="#_6186e6af-26c5-5a2a-bbe5-e56a2a5858fc"/>
</cim:Location>
<cim:PositionPoint rdf:ID="_c56b4131-2ebf-5998-a99c-4a9125b9a216">
  <cim:PositionPoint.Location rdf:resource="#_84b076ae-4e19-56a0-986e-407ed090a14c"/>
  <cim:PositionPoint.xPosition>9.97857</cim:PositionPoint.xPosition>
  <cim:PositionPoint.yPosition>51.07207</cim:PositionPoint.yPosition>
</cim:PositionPoint>
<cim:Location rdf:ID="_616561e0-f916-5959-b562-f4d9173b6973">
  <cim:Location.PowerSystemResources rdf:resource="#_5fe995cf-1984-551a-bc17-96c31df3de9a"/>
</cim:Location>
<cim:PositionPoint rdf:ID="_8ebea61e-faf3-5e4b-ade4-616c13e629ce">
  <cim:PositionPoint.Location rdf:resource="#_616561e0-f916-5959-b562-f4d9173b6973"/>
  <cim:PositionPoint.xPosition>10.01071</cim:PositionPoint.xPosition>
  <cim:PositionPoint.yPosition>51.01802</cim:PositionPoint.yPosition>
</cim:PositionPoint>
<cim:Location rdf:ID="_1c705445-f37f-5332-af2d-3559cd02f190">
  <cim:Location.PowerSystemResources rdf:resource="#_712e36a2-20c1-5dd0-9b1f-bb01bb03a898"/>
</cim:Location>
<cim:PositionPoint rdf:ID="_1504c017-fc72-5bc4-aba7-f5d03259b4d0">
  <cim:PositionPoint.Location rdf:resource="#_1c705445-f37f-5332-af2d-3559cd02f190"/>
  <cim:PositionPoint.xPosition>10.01515</cim:PositionPoint.xPosition>
  <cim:PositionPoint.yPosition>51.03604</cim:PositionPoint.yPosition>
</cim:PositionPoint>
<cim:Location rdf:ID="_fc851ba9-8b70-52b7-b906-68ca51efca80">
  <cim:Location.PowerSystemResources rdf:resource="#_bf8a6f04-c992-5d98-916f-e948dc6e943f"/>
</cim:Location>
<cim:PositionPoint rdf:ID="_c171ddd8-3ae9-5a34-a6b0-95fa6b590431">
  <cim:PositionPoint.Location rdf:resource="#_fc851ba9-8b70-52b7-b906-68ca51efca80"/>
  <cim:PositionPoint.xPosition>10.01856</cim:PositionPoint.xPosition>
  <cim:PositionPoint.yPosition>51.05405</cim:PositionPoint.yPosition>
</cim:PositionPoint>
<cim:Location rdf:ID="_0807cc05-b4b5-5b8d-b188-ec628ce73c7d">
  <cim:Location.PowerSystemResources rdf:resource="#_48b24e59-d7fa-5f7e-b7d8-e721371b3149"/>
</cim:Location>
<cim:PositionPoint rdf:ID="_058c0e9e-1d44-56a4-857c-003fce2ad05c">
  <cim:PositionPoint.Location rdf:resource="#_0807cc05-b4b5-5b8d-b188-ec628ce73c7d"/>
  <cim:PositionPoint.xPosition>10.02143</cim:PositionPoint.xPosition>
  <cim:PositionPoint.yPosition>51.07207</cim:PositionPoint.yPosition>
</cim:PositionPoint>
<cim:Location rdf:ID="_5973b260-9cae-52b9-8434-03083091bfa1">
  <cim:Location.PowerSystemResources rdf:resource="#_cbf20115-c999-5d71-88c1-ecd8c35d6659"/>
</cim:Location>
<cim:PositionPoint rdf:ID="_7c20f282-91b5-5305-bdb7-ff998f60b17a">
  <cim:PositionPoint.Location rdf:resource="#_5973b260-9cae-52b9-8434-03083091bfa1"/>
  <cim:PositionPoint.xPosition>10.03214</cim:PositionPoint.xPosition>
  <cim:PositionPoint.yPosition>51.01802</cim:PositionPoint.yPosition>
</cim:PositionPoint>
<cim:Location rdf:ID="_8fca8dd6-9b65-55f8-a727-2517eeb17a8f">
  <cim:Location.PowerSystemResources rdf:resource="#_fd38b4e6-9097-5241-84d0-d2409b44b5fc"/>
</cim:Location>
<cim:PositionPoint rdf:ID="_c8372052-9849-5143-b304-44b5e0dc4013">
  <cim:PositionPoint.Location rdf:resource="#_8fca8dd6-9b65-55f8-a727-2517eeb17a8f"/>
  <cim:PositionPoint.xPosition>10.04546</cim:PositionPoint.xPosition>
  <cim:PositionPoint.yPosition>51.03604</cim:PositionPoint.yPosition>
</cim:PositionPoint>
<cim:Location rdf:ID="_5c73a0ef-bb36-5419-82c2-60319ee08942">
  <cim:Location.PowerSystemResources rdf:resource="#_968ab59a-eeda-5d5d-939f-423b095108cb"/>
</cim:Location>
<cim:PositionPoint rdf:ID="_c58859e1-eecb-5659-8169-eb34dd695a6c">
  <cim:PositionPoint.Location rdf:resource="#_5c73a0ef-bb36-5419-82c2-60319ee08942"/>
  <cim:PositionPoint.xPosition>10.05567</cim:PositionPoint.xPosition>
  <cim:PositionPoint.yPosition>51.05405</cim:PositionPoint.yPosition>
</cim:PositionPoint>
<cim:Location rdf:ID="_46121f04-2906-5236-b91e-9d56d5ec612b">
  <cim:Location.PowerSystemResources rdf:resource="#_58dfd49a-63da-5d03-8b96-956959f8b4f3"/>
</cim:Location>
<cim:PositionPoint rdf:ID="_1d075583-0685-5d4c-a571-36d74d9ce89f">
  <cim:PositionPoint.Location rdf:resource="#_46121f04-2906-5236-b91e-9d56d5ec612b"/>
  <cim:PositionPoint.xPosition>10.06429</cim:PositionPoint.xPosition>
  <cim:PositionPoint.yPosition>51.07207</cim:PositionPoint.yPosition>
</cim:PositionPoint>
</rdf:RDF>
