<?xml version="1.0" encoding="UTF-8"?>
<mets:mets xmlns:mets="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink" TYPE="techmd inventory 1">
 <mets:metsHdr CREATEDATE="2026-12-21T06:03:24Z">
  <mets:agent ROLE="CREATOR" TYPE="OTHER" OTHERTYPE="SOFTWARE">
   <mets:name>techmd 1.0.0</mets:name>
  </mets:agent>
 </mets:metsHdr>
 <mets:amdSec>
  <mets:digiprovMD ID="EVENT_1">
   <mets:mdWrap MDTYPE="PREMIS:EVENT">
    <mets:xmlData>
     <premis:event xmlns:premis="http://www.loc.gov/premis/v3">
      <premis:eventIdentifier>
       <premis:eventIdentifierType>local</premis:eventIdentifierType>
       <premis:eventIdentifierValue>EVENT_1</premis:eventIdentifierValue>
      </premis:eventIdentifier>
      <premis:eventType>deaccession</premis:eventType>
      <premis:eventDateTime>2026-12-21T06:03:24.02054772Z</premis:eventDateTime>
      <premis:eventDetailInformation>
       <premis:eventDetail>tidied before delivery</premis:eventDetail>
       <premis:eventDetailExtension>
        <techmd:change xmlns:techmd="urn:techmd:record" kind="retired">
         <techmd:old_digests md5="d2a8e2be1fd78206734d950c0de4d5f4" sha256="ab858771f70b243f420a819c4dc04a32ec9dc5a0aa4c796f95853bd08d197139" xxh3="ebdbaf7a2fb3a1f07a575fe03548fa05"/>
        </techmd:change>
       </premis:eventDetailExtension>
      </premis:eventDetailInformation>
      <premis:eventOutcomeInformation>
       <premis:eventOutcome>success</premis:eventOutcome>
      </premis:eventOutcomeInformation>
      <premis:linkingAgentIdentifier>
       <premis:linkingAgentIdentifierType>local</premis:linkingAgentIdentifierType>
       <premis:linkingAgentIdentifierValue>operator</premis:linkingAgentIdentifierValue>
      </premis:linkingAgentIdentifier>
      <premis:linkingObjectIdentifier>
       <premis:linkingObjectIdentifierType>local</premis:linkingObjectIdentifierType>
       <premis:linkingObjectIdentifierValue>spare.tif</premis:linkingObjectIdentifierValue>
      </premis:linkingObjectIdentifier>
     </premis:event>
    </mets:xmlData>
   </mets:mdWrap>
  </mets:digiprovMD>
 </mets:amdSec>
 <mets:fileSec>
  <mets:fileGrp>
   <mets:file ID="FILE_73b084e31a47f4ce581a" MIMETYPE="image/tiff" SIZE="1408" CREATED="2026-03-02T10:11:00" CHECKSUM="4968d17a8ceceb21095d5d36617c01b5" CHECKSUMTYPE="MD5">
    <mets:FLocat LOCTYPE="URL" xlink:href="./book_0001.tif"/>
   </mets:file>
   <mets:file ID="FILE_f81804884d526cc49413" MIMETYPE="image/tiff" SIZE="1422" CREATED="2026-03-02T10:12:00" CHECKSUM="f1e0929f428c0c87e7dbb004b306d71e" CHECKSUMTYPE="MD5">
    <mets:FLocat LOCTYPE="URL" xlink:href="./book_0002.tif"/>
   </mets:file>
   <mets:file ID="FILE_36584fbd2b250c297d96" MIMETYPE="image/tiff" SIZE="1420" CREATED="2026-03-02T10:13:00" CHECKSUM="fa4a23d19b4c1bfd13b73d9e9e0f1bdd" CHECKSUMTYPE="MD5">
    <mets:FLocat LOCTYPE="URL" xlink:href="./book_0003.tif"/>
   </mets:file>
  </mets:fileGrp>
 </mets:fileSec>
 <mets:structMap>
  <mets:div TYPE="FOLDER"/>
 </mets:structMap>
</mets:mets>
